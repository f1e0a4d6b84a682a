// What every part of the page uses. A model's text enters the document only through `make`,
// `append` and `textContent`, which never read it as markup.
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat()) element.append(child);
  return element;
}

const make = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const number = (value) => value.toLocaleString("en-US");
const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
const range = (length) => Array.from({ length }, (_, index) => index);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

// Rounded down, so that 100% means that nothing is missing.
const percent = (part, whole) => (part >= whole ? "100%" : `${(Math.floor((part * 1000) / whole) / 10).toFixed(1)}%`);

{
  const system = matchMedia("(prefers-color-scheme: dark)");
  const setTheme = (dark) => {
    document.documentElement.dataset.theme = dark ? "dark" : "light";
    byId("theme").textContent = dark ? "Light mode" : "Dark mode";
    dispatchEvent(new Event("themechange"));
  };
  setTheme(system.matches);
  system.onchange = () => setTheme(system.matches);
  byId("theme").onclick = () => setTheme(document.documentElement.dataset.theme !== "dark");

  byId("no-script").remove();
  byId("theme").hidden = document.querySelector("main").hidden = false;
}
