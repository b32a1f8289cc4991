// The line between the panes, which a drag or the arrow keys move.

// Shares of the window's width, in per cent.
const [least, usual, most, keyStep] = [15, 45, 70, 2];

export function makeSplitter(handle) {
  const moveTo = (share) => {
    handle.ariaValueNow = Math.min(most, Math.max(least, share)).toFixed(1);
    handle.parentElement.style.setProperty("--split", `${handle.ariaValueNow}%`);
  };
  handle.addEventListener("pointerdown", (event) => handle.setPointerCapture(event.pointerId));
  handle.addEventListener("pointermove", (event) => {
    if (handle.hasPointerCapture(event.pointerId)) moveTo((100 * event.x) / innerWidth);
  });
  handle.addEventListener("keydown", (event) => {
    const change = { ArrowLeft: -keyStep, ArrowRight: keyStep }[event.key];
    if (change) moveTo(Number(handle.ariaValueNow) + change);
  });
  moveTo(usual);
}
