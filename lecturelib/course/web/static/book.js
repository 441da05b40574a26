// Fits mathematics to a narrow page, and lets the keyboard reach whatever scrolls sideways.
// It also writes the site's own address into the line that installs the library.
(() => {
  "use strict";

  const SCROLLERS = "article :is(.math, pre, .pst-scrollable-table-container)";

  const observer = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      if (target.scrollWidth > target.clientWidth + 1) target.tabIndex = 0;
    }
  });

  // A displayed formula that is a little too wide shrinks. One that is much too wide scrolls.
  function fitFormulas() {
    const formulas = [...document.querySelectorAll("article div.math")];
    for (const formula of formulas) formula.style.fontSize = "";
    const room = formulas.map((formula) => formula.clientWidth / formula.scrollWidth);
    formulas.forEach((formula, i) => {
      if (room[i] < 1) formula.style.fontSize = `${Math.max(room[i] - 0.01, 0.75)}em`;
    });
    markWideFormulas();
  }

  // Inline mathematics cannot break across lines, so a formula wider than its line must scroll.
  function markWideFormulas() {
    const wide = [...document.querySelectorAll("article span.math")].filter(
      (formula) => formula.offsetWidth > formula.closest("p, li, dd, td, div").clientWidth,
    );
    for (const formula of wide) formula.classList.add("ll-wide");
  }

  // A line may break after any formula, which would strand a full stop on the next line.
  function keepPunctuationWithFormulas() {
    for (const formula of document.querySelectorAll("article span.math")) {
      const text = formula.nextSibling;
      const marks = text?.nodeType === Node.TEXT_NODE && text.data.match(/^[.,;:?)]+/);
      if (!marks) continue;
      text.splitText(marks[0].length);
      formula.append(text);
      formula.style.whiteSpace = "nowrap";
    }
  }

  // A notebook cannot know where its site is published, so the address goes in as it is saved.
  async function downloadNotebook(event) {
    const link = event.target.closest('a[href*="_sources/"][href$=".ipynb"]');
    if (!link || !location.protocol.startsWith("http")) return;
    event.preventDefault();
    const reply = await fetch(link.href).catch(() => null);
    if (!reply?.ok) return location.assign(link.href);
    const site = link.href.slice(0, link.href.lastIndexOf("_sources/"));
    const text = (await reply.text()).replace(
      /`%pip install (lecturelib-[\w.-]+\.whl)` \(First download [^)]*\)/g,
      (_, wheel) => `\`%pip install ${site}${wheel}\``,
    );
    const save = document.createElement("a");
    save.href = URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
    save.download = decodeURIComponent(link.pathname.split("/").pop());
    save.click();
  }
  addEventListener("click", downloadNotebook);

  addEventListener("load", async () => {
    for (const wheel of document.querySelectorAll("a.ll-wheel")) {
      if (!wheel.textContent.includes("/")) wheel.textContent = wheel.href;
    }
    await window.MathJax?.startup?.promise;
    keepPunctuationWithFormulas();
    await document.fonts.ready;
    fitFormulas();
    for (const box of document.querySelectorAll(SCROLLERS)) observer.observe(box);
  });
  addEventListener("resize", fitFormulas);
  addEventListener("click", () => requestAnimationFrame(fitFormulas)); // A solution may have opened.

  // Paper is white, whatever the screen's theme.
  addEventListener("beforeprint", () => {
    const { dataset } = document.documentElement;
    const { theme } = dataset;
    dataset.theme = "light";
    addEventListener("afterprint", () => (dataset.theme = theme), { once: true });
  });

  // The theme turns the page on the arrow keys, which these need for themselves.
  addEventListener(
    "keydown",
    (event) => {
      const busy = event.target.matches(SCROLLERS) || document.querySelector(".ll-full");
      if (busy && event.key.startsWith("Arrow") && !event.target.matches("input, select")) {
        event.stopPropagation();
      }
    },
    { capture: true },
  );
})();
