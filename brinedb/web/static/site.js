// Conveniences only: every page works without this script.
"use strict";

function showTips() {
  const tooltip = Object.assign(document.createElement("div"), { className: "tooltip", hidden: true });
  tooltip.setAttribute("role", "tooltip");
  document.body.append(tooltip);
  let restore = () => {};
  const hide = () => {
    restore();
    restore = () => {};
    tooltip.hidden = true;
  };
  document.addEventListener("scroll", hide, { passive: true });
  document.addEventListener("pointerover", (event) => {
    hide();
    if (!event.target.closest("svg.chart")) return;
    const owners = [event.target, event.target.parentNode];
    const titles = owners.map((owner) => owner.querySelector(":scope > title"));
    const title = titles.find(Boolean);
    if (!title) return;
    // Taken out meanwhile, or the browser's own slow tip would show as well.
    titles.forEach((each) => each?.remove());
    restore = () => titles.forEach((each, n) => each && owners[n].prepend(each));
    tooltip.textContent = title.textContent;
    tooltip.hidden = false;
    tooltip.style.left = "0";
    const room = document.documentElement.clientWidth - tooltip.offsetWidth - 8;
    tooltip.style.left = `${Math.max(4, Math.min(event.clientX + 12, room))}px`;
    tooltip.style.top = `${Math.max(4, event.clientY - tooltip.offsetHeight - 10)}px`;
  });
}

async function asPng(svg, url) {
  const image = new Image();
  image.src = url;
  await image.decode();
  const canvas = document.createElement("canvas");
  const scale = 4; // 300 dpi across a page
  canvas.width = scale * svg.viewBox.baseVal.width;
  canvas.height = scale * svg.viewBox.baseVal.height;
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return URL.createObjectURL(await new Promise((done) => canvas.toBlob(done)));
}

function saveFigures() {
  for (const button of document.querySelectorAll("[data-save]")) {
    button.parentNode.hidden = false;
    button.addEventListener("click", async () => {
      const svg = button.closest("figure").querySelector("svg.chart");
      const format = button.dataset.save;
      const text = new XMLSerializer().serializeToString(svg);
      const url = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
      const anchor = document.createElement("a");
      anchor.href = format === "png" ? await asPng(svg, url) : url;
      anchor.download = `${svg.getAttribute("aria-label").replace(/[^\w+()]+/g, "-")}.${format}`;
      anchor.click();
    });
  }
}

function copyText() {
  if (!navigator.clipboard) return;
  for (const button of document.querySelectorAll("[data-copy], [data-copy-address]")) {
    const label = button.textContent;
    button.hidden = false;
    button.addEventListener("click", async () => {
      const source = button.dataset.copy;
      await navigator.clipboard.writeText(source ? document.querySelector(source).textContent : location.href);
      button.textContent = "Copied";
      setTimeout(() => (button.textContent = label), 1500);
    });
  }
}

function offerPrinting() {
  for (const button of document.querySelectorAll("[data-print]")) {
    button.hidden = false;
    button.addEventListener("click", () => window.print());
  }
}

function revealCurrentTabs() {
  for (const tab of document.querySelectorAll(".tabs [aria-current]")) {
    tab.parentNode.scrollLeft = tab.offsetLeft - 40;
  }
}

revealCurrentTabs();
showTips();
saveFigures();
copyText();
offerPrinting();
