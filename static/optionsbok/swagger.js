const root = document.getElementById("swagger");

SwaggerUIBundle({
  domNode: root,
  url: root.dataset.schema,
  validatorUrl: null, // the default is a service on the internet
  deepLinking: true,
  defaultModelsExpandDepth: 0,
  // A call from here must not keep the browser's session from timing out.
  requestInterceptor: (request) => Object.assign(request, { credentials: "omit" }),
});
