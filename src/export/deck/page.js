// @ts-check
const slides = document.querySelectorAll("section").length;

/** @param {HTMLInputElement} slider */
function follow(slider) {
  slider.parentElement?.style.setProperty("--at", `${slider.value}%`);
}

document.querySelectorAll("input").forEach((slider) => slider.addEventListener("input", () => follow(slider)));

addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const now = Number(document.querySelector(":target")?.id ?? 1);
  const slider = document.getElementById(String(now))?.querySelector("input");
  /** @type {Record<string, number | undefined>} */
  const goals = { ArrowRight: now + 1, PageDown: now + 1, " ": now + 1, ArrowLeft: now - 1, PageUp: now - 1, Home: 1, End: slides };
  const goal = goals[event.key];
  if (goal !== undefined) {
    location.hash = String(Math.min(Math.max(goal, 1), slides));
  } else if (slider && ["ArrowUp", "ArrowDown"].includes(event.key)) {
    slider.valueAsNumber += event.key === "ArrowUp" ? 5 : -5;
    follow(slider);
  } else {
    return;
  }
  event.preventDefault();
});
