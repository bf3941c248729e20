// Browsers offer the clipboard only over https and on loopback. Elsewhere the text is selected, to copy by hand.

for (const button of document.querySelectorAll("[data-copied]")) {
  const text = button.closest("section").querySelector(".to-copy");
  button.hidden = false;
  button.addEventListener("click", async () => {
    getSelection().selectAllChildren(text);
    if (navigator.clipboard) {
      await navigator.clipboard.writeText(text.textContent);
      button.textContent = button.dataset.copied;
    }
  });
}
