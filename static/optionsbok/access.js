const { stillHere, uploadLimit, tooLarge } = document.body.dataset;

// Typing in a long form is activity, though no page is fetched.
let lastHeard = Date.now();
document.addEventListener("input", () => {
  if (stillHere && Date.now() - lastHeard > 60_000) {
    lastHeard = Date.now();
    fetch(stillHere, { redirect: "manual" }).catch(() => {});
  }
});

// Far past the limit, the server or a proxy hangs up without a page that could explain.
const size = (field) => (field.files ? field.files[0]?.size : new Blob([field.value]).size);
document.addEventListener("submit", (event) => {
  event.target.querySelector("[data-refusal]")?.remove();
  const fields = [...event.target.querySelectorAll("input[type=file], textarea")];
  const field = fields.find((candidate) => size(candidate) > Number(uploadLimit));
  if (!field) return;
  event.preventDefault();
  const note = Object.assign(document.createElement("p"), { className: "errorlist", role: "alert" });
  note.textContent = tooLarge;
  note.dataset.refusal = "";
  (field.closest(".file") ?? field).after(note);
  field.focus();
});
