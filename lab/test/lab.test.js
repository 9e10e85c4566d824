// The lab as a student uses it, in a real browser.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, afterEach, before, beforeEach, test } from "node:test";

import { startBrowser, startLab } from "./support.js";

let lab, browser, page, troubles;

before(async () => {
  [lab, browser] = [await startLab(), await startBrowser()];
});

after(async () => {
  await browser?.close();
  lab?.stop();
});

beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
  troubles = [];
  page.on("pageerror", (error) => troubles.push(error));
  page.on("request", (request) => request.url().startsWith(lab.url) || troubles.push(request.url()));
  page.on("dialog", (dialog) => dialog.accept());
  await page.goto(lab.url);
  await shows("#deck-name", "b5500/mix");
  await page.selectOption("#speed", "Infinity");
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(troubles, []);
});

const shows = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const becomes = (state) => page.waitForSelector(`#status[data-state=${state}]`);
const edit = async (old, replacement) =>
  page.fill("#deck", (await page.inputValue("#deck")).replace(old, replacement));

async function type(field, line) {
  await page.fill(field, line);
  await page.keyboard.press("Enter");
}

test("a deck is loaded, edited, run under a human operator, and stepped back", async () => {
  await page.selectOption("#example", "b5500/primes");
  await edit("LIMIT = 500", "LIMIT = 30");
  await page.check("#manual");
  await page.click("#run");
  await becomes("waiting");
  await type("#typed", "DT 12/24/66");
  await shows("#console p", "#TR PLEASE");
  await becomes("waiting");
  await type("#typed", "TR 1030");
  await shows("#console p", "PRIMES/TEST= 1 EOJ 1030");
  await becomes("finished");
  await shows("#timeline .labels", "PRIMES/TEST");
  await page.click("#tab-listing");
  await shows("#listing", "10 PRIMES LIE BELOW 30");
  await shows("#listing", "12/24/66");

  await page.click('#gutter [data-card="14"]');
  await page.keyboard.press("Shift+F7");
  await becomes("stopped");
  await shows("#panels tr", /N\s*29$/);
  assert.equal(await page.locator("#console p", { hasText: "PRIMES/TEST= 1 EOJ" }).count(), 0);

  const moment = () => page.locator(".registers dd, #code .current").allTextContents();
  const [count, before] = [Number(await page.inputValue("#history")), await moment()];
  const isAt = (wanted) => page.waitForFunction((n) => document.querySelector("#history").value === `${n}`, wanted);
  for (let step = 0; step < 3; step++) await page.keyboard.press("F7");
  await isAt(count - 3);
  assert.notDeepEqual(await moment(), before);
  for (let step = 0; step < 3; step++) await page.keyboard.press("F8");
  await isAt(count);
  assert.deepEqual(await moment(), before);
});

test("every machine runs an example, and can be stepped into", async () => {
  for (const name of ["b5500/roots", "ibm7090/overlap", "ibm7030/bits", "b500/first", "ge635/pi"]) {
    await page.selectOption("#example", name);
    await page.click("#tab-timeline");
    for (let step = 0; step < 3; step++) await page.keyboard.press("F8");
    await shows("#replies", /(=>[^]*){3}/);
    await becomes("stopped");
    await page.waitForSelector("#code .current");
    await page.keyboard.press("Control+Period");
    await becomes("finished");
    await page.click("#tab-timeline");
    await page.waitForSelector("#timeline .core path");
  }
});

test("the timeline grows while a paced run goes on, and stands when it is paused", async () => {
  await page.selectOption("#example", "ge635/mixture");
  await page.selectOption("#speed", "1");
  await page.click("#run");
  await shows("#timeline .labels", "BIG");
  await shows("#timeline .labels", "LARGE");
  await page.click("#pause");
  await becomes("paused");
  await shows("#timeline .jobs", "unfinished");
});

test("errors are marked at their card and column", async () => {
  await page.selectOption("#example", "b5500/primes");
  await edit("PRIME[FOUND", "PRIM[FOUND");
  await page.keyboard.press("Control+Enter");
  await shows("#problems li", "Card 14, column 9 PRIM is not declared");
  assert.match(await page.getAttribute("#marks .columns", "style"), /--card: 13; --first: 8/);
  await becomes("failed");
  await page.click("#console p:last-child span");
  await shows("#answers dt", "SYNTAX ERR");

  await edit("BEGIN", "BEGIN ☃");
  await shows("#problems li", "Card 3, column 7");
});

test("markup in a deck stays text, in every view and in the downloads", async () => {
  const markup = "</PRE></TEXT><IMG SRC=X><H6>";
  await page.selectOption("#example", "b5500/primes");
  await edit("THE SIEVE OF ERATOSTHENES", markup);
  await page.click("#run");
  await becomes("finished");
  await type("#typed", markup);
  await shows("#console p", markup);
  for (const view of ["listing", "cards"]) {
    await page.click(`#tab-${view}`);
    await shows(`#${view}`, markup);
  }
  assert.equal(await page.locator("main img, h6").count(), 0);

  await page.click("#tab-download");
  const download = async (name) => {
    const [file] = await Promise.all([page.waitForEvent("download"), page.click(`[data-file="${name}"]`)]);
    return readFile(await file.path(), "utf8");
  };
  assert.match(await download("printer.txt"), /95 PRIMES LIE BELOW 500/);
  assert.match(await download("printer.pdf"), /^%PDF/);
  await page.setContent(await download("report.html"));
  await shows(".fanfold", markup);
  assert.equal(await page.locator("img, h6, script").count(), 0);
});

test("Tab lines up with the card above, and Escape lets it leave the deck", async () => {
  await page.fill("#deck", "START  LDA     TABLE\n");
  await page.keyboard.press("Tab");
  await page.keyboard.type("STA");
  await page.keyboard.press("Tab");
  await shows("#caret", "card 2, column 16");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  assert.notEqual(await page.evaluate(() => document.activeElement.id), "deck");
});

test("an edited deck outlives the page", async () => {
  await edit("LONG/SUM", "MY/OWN");
  await page.reload();
  await shows("#deck-name", "b5500/mix");
  assert.match(await page.inputValue("#deck"), /MY\/OWN/);
});
