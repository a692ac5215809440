import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { startNode } from '../../runtime/cli/serve/start-node.ts';
import { silentLogger } from '../../runtime/host/logger.ts';
import { loadProject } from '../../runtime/project/load-project.ts';
import { scratchFolder } from '../support/project-folder.ts';
import { findTool } from '../support/system-tools.ts';

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

function buildIfStale() {
  const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = ['editor', 'dsl'].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((file) => join(folder, file)),
  );
  if (sources.every((file) => changedAt(file) < changedAt('dist/editor/index.html'))) return;
  execFileSync(process.execPath, ['node_modules/vite/bin/vite.js', 'build', 'editor'], {
    env: { ...process.env, NODE_ENV: 'production' },
  });
}

export function launchChromium() {
  buildIfStale();
  return chromium.launch({ executablePath: findTool('chromium'), args: FLAGS });
}

export function gatewayFile({ admin = '', port = 0 } = {}) {
  return `sip: { listen: ["udp://127.0.0.1:0"], nextHop: "sip:127.0.0.1:9" }\nadmin: { listen: "127.0.0.1:${port}", ${admin} }\n`;
}

const SCRIPT = `plan "::::" {
    at SipAccess_NetworkCheck, SipTransaction_NetworkCheck {
        call CleanHeaders
    }
    at SipAccess_SubscriberCheck, SipTransaction_SubscriberCheck {
        // Barring
        if session.CalledNumber in list "barred" {
            run SipReject status 603
        }
    }
}

featurescript CleanHeaders {
    run SipRemoveHeader name "User-Agent"
}
`;
const TEST = `tests:
  - name: barred
    peers: { alice: { number: +447700900001 } }
    steps: [{ alice sends MESSAGE: { to: +447700900999 } }, alice receives 603]
`;

export function relayFolder(files = {}) {
  return scratchFolder({
    'signalbox.yaml': gatewayFile(),
    'relay.featurescript': SCRIPT,
    'lists/barred.csv': '447700900999\n',
    'tests/barring.test.yaml': TEST,
    ...files,
  });
}

export async function serveWithLab(folder) {
  const node = await startNode(await loadProject(folder), { log: silentLogger, watch: true, lab: true });
  onTestFinished(node.stop);
  return node;
}

/** The test fails on any request to another origin, and on any error in the console that `expected` does not match. */
export async function openEditor(browser, url, expected = /^$/) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 } });
  context.setDefaultTimeout(45_000);
  const faults = [];
  await context.route(
    (target) => target.origin !== url,
    (route) => {
      faults.push(`request to ${route.request().url()}`);
      return route.abort();
    },
  );
  context.on('console', (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()));
  context.on('weberror', (error) => faults.push(error.error().stack));
  onTestFinished(async () => {
    await context.close();
    expect(faults.filter((fault) => !expected.test(fault))).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  const editor = page.locator('.editor-host > .monaco-editor');
  return {
    page,
    editor,
    button: (name) => page.getByRole('button', { name, exact: typeof name === 'string' }),
    tab: (name) => page.getByRole('tab', { name }).click(),
    see: (text, scope = page) => scope.getByText(text).first().waitFor(),
    /** Starts a new line below the one that holds `text`. */
    async lineBelow(text) {
      await page.getByText('No problems').waitFor();
      await editor.getByText(text).first().click();
      await page.keyboard.press('End');
      await page.keyboard.press('Enter');
    },
  };
}
