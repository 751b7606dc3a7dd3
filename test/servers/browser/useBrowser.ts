import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import { launchChromium } from './chromium.js';

/** It leaves any attribute, text area or title that it is put in unescaped. */
export const MARKUP = `"'></textarea></title><img id=injected>`;

const INSTALL_TIMEOUT = 600_000;

/**
 * Gives the function that opens a site in Chromium. No page that a visitor comes to may hold an element of `MARKUP`,
 * be wider than the window, throw, break its own security policy or load from elsewhere.
 */
export function useBrowser() {
  let browser;
  const faults = [];
  beforeAll(async () => void (browser = await launchChromium()), INSTALL_TIMEOUT);
  afterAll(() => browser?.close());
  afterEach(async () => {
    await Promise.all(browser.contexts().map(context => context.close()));
    expect(faults.splice(0)).toEqual([]);
  });

  return async (baseURL, options = {}) => {
    const page = await (await browser.newContext({ baseURL, ...options })).newPage();
    page.setDefaultTimeout(15_000);
    page.on('pageerror', error => faults.push(error.message));
    page.on('console', message => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
    page.on('request', request => request.url().startsWith(`${baseURL}/`) || faults.push(request.url()));
    page.on('response', response => response.status() >= 500 && faults.push(`${response.status()} ${response.url()}`));

    const navigate = async action => {
      await Promise.all([page.waitForEvent('load'), action()]);
      const html = page.locator('html');
      const [injected, width] = await html.evaluate(root => [root.querySelector('#injected'), root.scrollWidth]);
      if (injected) faults.push(`Markup became an element at ${page.url()}`);
      if (width > page.viewportSize().width) faults.push(`${page.url()} is ${width} pixels wide`);
    };
    const click = role => name => navigate(() => page.getByRole(role, { name, exact: true }).first().click());
    return {
      page,
      go: path => navigate(() => page.goto(path)),
      follow: click('link'),
      press: click('button'),
      texts: selector => page.locator(selector).allInnerTexts(),
    };
  };
}
