// Conveniences only: every page works without them.

const toggle = document.querySelector(".menu-toggle");
toggle?.addEventListener("click", () => {
  toggle.setAttribute("aria-expanded", String(toggle.getAttribute("aria-expanded") !== "true"));
});

// data-shown-when="name=a,b" hides a field until the field `name` has one of those values.
for (const form of document.querySelectorAll("form:has([data-shown-when])")) {
  const update = () => {
    const values = new FormData(form);
    for (const field of form.querySelectorAll("[data-shown-when]")) {
      const [name, wanted] = field.dataset.shownWhen.split("=");
      const applies = wanted.split(",").includes(values.get(name) ?? "");
      field.hidden = !applies && !field.classList.contains("has-error");
    }
  };
  form.addEventListener("change", update);
  update();
}

document.addEventListener("change", ({ target }) => {
  if (target.matches(".file input") && target.files.length) {
    target.previousElementSibling.textContent = target.files[0].name;
  }
});

// Days are typed; the icon beside each opens the browser's calendar for those who would rather point.
for (const input of document.querySelectorAll("input.day")) {
  const [frame, icon, picker] = ["span", "i", "input"].map((tag) => document.createElement(tag));
  frame.className = "day-picker";
  icon.dataset.icon = "calendar_month";
  icon.ariaHidden = "true";
  picker.type = "date";
  input.replaceWith(frame);
  frame.append(input, icon, picker);
  icon.addEventListener("click", () => {
    picker.value = input.value;
    picker.showPicker();
  });
  picker.addEventListener("change", () => {
    input.value = picker.value;
    input.dispatchEvent(new Event("change", { bubbles: true }));
  });
}

// A line must not break at the hyphens of a date.
const DATE = /(\d{4}-\d\d-\d\d)/;
for (const element of document.querySelectorAll("main :is(h1, p, dd, td), main :is(p, td) > :is(a, strong)")) {
  for (const text of [...element.childNodes].filter((node) => node instanceof Text && DATE.test(node.data))) {
    const unbroken = (day) => Object.assign(document.createElement("span"), { className: "nowrap", textContent: day });
    text.replaceWith(...text.data.split(DATE).map((part, index) => (index % 2 ? unbroken(part) : part)));
  }
}

// A page that is waiting for a background job looks again by itself.
if (document.querySelector("[data-reload]")) {
  setTimeout(() => location.reload(), 2000);
}

document.querySelector(".has-error :is(input, select, textarea)")?.focus();
