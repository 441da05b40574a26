// The page of all demos: shows one at a time, and keeps its name in the address.
(() => {
  "use strict";

  const gallery = document.querySelector(".ll-gallery");
  const slides = [...(gallery?.querySelectorAll(".ll-slide") ?? [])];
  if (!slides.length) return;
  const chooser = gallery.querySelector(".ll-chooser");
  const list = chooser.querySelector("select");

  function show(index) {
    const slide = slides.at(index % slides.length);
    const full = gallery.querySelector(".ll-full");
    const figure = slide.querySelector(".ll-demo");
    if (full && full !== figure) {
      const [from, to] = [full, figure].map((one) => one.querySelector(".ll-fullscreen"));
      [from.textContent, to.textContent] = [to.textContent, from.textContent];
      full.classList.remove("ll-full");
      figure.classList.add("ll-full");
    }
    for (const other of slides) other.hidden = other !== slide;
    list.value = slide.dataset.name;
  }

  function choose(index) {
    show(index);
    history.replaceState(null, "", `#${list.value}`);
  }

  function follow() {
    show(Math.max(0, slides.findIndex((slide) => `#${slide.dataset.name}` === location.hash)));
  }

  // The whole gallery goes to full screen, so that the chooser goes too.
  for (const figure of gallery.querySelectorAll(".ll-demo")) {
    figure.requestFullscreen = async () => gallery.requestFullscreen();
  }
  list.addEventListener("change", () => choose(list.selectedIndex));
  for (const button of chooser.querySelectorAll("button")) {
    button.addEventListener("click", () => choose(list.selectedIndex + Number(button.dataset.step)));
  }
  // A presenter's clicker sends Page Up and Page Down; the arrows are left to the controls.
  addEventListener("keydown", (event) => {
    const full = gallery.querySelector(".ll-full");
    const step = { PageUp: -1, PageDown: 1 }[event.key];
    if (full && step) {
      event.preventDefault();
      choose(list.selectedIndex + step);
      gallery.querySelector(".ll-full :is([type=range], [type=radio]:checked, .ll-mark)")?.focus();
    } else if (full && event.key === "Escape") {
      full.querySelector(".ll-fullscreen").click();
    }
  });
  addEventListener("hashchange", follow);
  chooser.hidden = false;
  follow();
})();
