import { chromium } from "playwright-core";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { chromiumPath } from "./needs.js";

/** Starts the installed Chromium. Call it in `beforeAll`, and close it in `afterAll`. */
export const launchBrowser = () =>
  chromium.launch({ executablePath: chromiumPath, args: ["--disable-gpu", "--disable-quic"] });

/** Opens a page until the current test ends. `errors` and `requests` fill as the page throws, logs errors and loads. */
export async function openPage(browser, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
  onTestFinished(() => page.close());
  const errors = [];
  const requests = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(url);
  return { page, errors, requests };
}

/** Call it in a `describe`: gives `openPage` on one browser that the suite's tests share. */
export function pageOpener() {
  const suite = {};
  beforeAll(async () => {
    suite.browser = await launchBrowser();
  });
  afterAll(() => suite.browser?.close());
  return (url, options) => openPage(suite.browser, url, options);
}
