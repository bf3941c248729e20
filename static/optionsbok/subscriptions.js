// Works out a notice as it is typed. Without this, the form's own button does.

const result = document.querySelector("[data-calculate]");
if (result) {
  const form = result.closest("form");
  let timer;
  let latest = 0;

  const calculate = async () => {
    const turn = ++latest;
    const skipped = ["csrfmiddlewaretoken", "submission", "late_reason", "form"];
    const values = [...new FormData(form)].filter(([name]) => !skipped.includes(name));
    const response = await fetch(`${result.dataset.calculate}?${new URLSearchParams(values)}`);
    const page = await response.text();
    if (turn === latest && response.ok && !response.redirected) result.innerHTML = page;
  };

  // Figures for what the form no longer says must not stay on the screen.
  const fail = () => result.replaceChildren();
  for (const type of ["input", "change"]) {
    form.addEventListener(type, () => {
      clearTimeout(timer);
      timer = setTimeout(() => calculate().catch(fail), 250);
    });
  }
  form.querySelector("[name=calculate]").hidden = true;
  calculate().catch(fail);
}

const all = document.querySelector("[data-tick-all]");
if (all) {
  all.hidden = false;
  all.addEventListener("change", () => {
    for (const box of all.form.querySelectorAll("[name=n]")) box.checked = all.checked;
  });
}
