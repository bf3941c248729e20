// Suggests holders as one types. Without it, the same suggestions come when the form is sent.

for (const input of document.querySelectorAll("input[data-suggest]")) {
  const list = input.nextElementSibling;
  let timer;

  const option = ({ key, label: text }) => {
    const label = Object.assign(document.createElement("label"), { className: "tick" });
    const radio = { type: "radio", name: `${input.name}_chosen`, value: key };
    label.append(Object.assign(document.createElement("input"), radio), text);
    return label;
  };

  const suggest = async () => {
    const text = input.value;
    const response = await fetch(`${input.dataset.suggest}?${new URLSearchParams({ q: text })}`);
    if (response.ok && !response.redirected) {
      const { holders } = await response.json();
      if (input.value === text) list.replaceChildren(...holders.map(option));
    }
  };

  input.addEventListener("input", () => {
    list.replaceChildren();
    clearTimeout(timer);
    timer = setTimeout(() => suggest().catch(() => {}), 200);
  });
}
