import { createSocket } from 'node:dgram';
import { on } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished } from 'vitest';
import { sipSubsystem } from '../../runtime/adapters/sip/subsystems.ts';
import { writeFiles } from '../support/project-folder.ts';
import { testWith } from '../support/system-tools.ts';
import { gatewayFile, launchChromium, openEditor, relayFolder, serveWithLab } from './browser.ts';

const TIMEOUT_MS = 180_000;
const SCRIPT = 'relay.featurescript';
let browser;

afterAll(async () => (await browser)?.close());

function test(name, body) {
  testWith('chromium')(name, body, TIMEOUT_MS);
}

async function start({ files, expected } = {}) {
  browser ??= launchChromium();
  const folder = relayFolder(files);
  const node = await serveWithLab(folder);
  return {
    folder,
    node,
    read: (file) => readFileSync(join(folder, file), 'utf8'),
    ...(await openEditor(await browser, node.adminUrl, expected)),
  };
}

/** Sends a MESSAGE to the lab's second phone from a plain UDP socket, and gives the final status. */
async function sendMessage({ gateway }) {
  const socket = createSocket('udp4');
  onTestFinished(() => void socket.close());
  await new Promise((resolve) => socket.bind(0, '127.0.0.1', resolve));
  const id = crypto.randomUUID();
  const lines = [
    'MESSAGE sip:+447700900002@example.com SIP/2.0',
    `Via: SIP/2.0/UDP 127.0.0.1:${socket.address().port};branch=z9hG4bK${id}`,
    'From: <sip:+447700900009@example.com>;tag=1',
    'To: <sip:+447700900002@example.com>',
    `Call-ID: ${id}`,
    'CSeq: 1 MESSAGE',
    'Max-Forwards: 70',
    'Subject: <img src=x><b>bold</b>',
    'Content-Length: 0',
  ];
  socket.send(`${lines.join('\r\n')}\r\n\r\n`, gateway.running(sipSubsystem).locals[0].port, '127.0.0.1');
  for await (const [reply] of on(socket, 'message')) {
    const status = Number(String(reply).split(' ')[1]);
    if (status >= 200) return status;
  }
}

test('a mistake is marked and fixed; the draft is tried, deployed, felt by SIP traffic and rolled back', async () => {
  const { page, editor, node, button, tab, see, lineBelow, read } = await start();
  const original = read(SCRIPT);
  expect(await sendMessage(node)).toBe(200);

  await lineBelow('// Barring');
  await page.keyboard.insertText('run SipRejct status 486');
  await editor.locator('.squiggly-error').waitFor();
  await button(/unknown feature "SipRejct"/).click();
  await page.keyboard.press('Control+Period');
  await see('Change to SipReject');
  await page.keyboard.press('Enter');
  await see('No problems');
  await editor.locator('.squiggly-error').waitFor({ state: 'detached' });

  await lineBelow('486');
  await page.keyboard.type('run SipRemoveH');
  await page.locator('.suggest-widget .focused', { hasText: 'SipRemoveHeader' }).waitFor();
  await page.keyboard.press('Tab');
  await page.keyboard.type('Subject');
  await see('Subject', editor);
  await editor.getByText('SipReject').first().hover();
  await see(/status.*integer.*required/, page.locator('.monaco-hover'));

  await page.keyboard.press('Control+Enter');
  await see(/^486/, page.getByRole('group', { name: 'Message ladder' }));
  await editor.locator('.line-ran').first().waitFor();
  expect(await sendMessage(node)).toBe(200);

  await button(/Review and deploy/).click();
  await page.locator('.monaco-diff-editor .line-insert').first().waitFor();
  await see('Changed at SipAccess_SubscriberCheck');
  await page.getByLabel('What changes').fill('Everyone is busy');
  await button('Deploy 1 file').click();
  await see(/Revision \w+ is live/);
  expect(read(SCRIPT)).toMatch(/run SipReject status 486\s+run SipRemoveHeader name "Subject"\n/);
  expect(await sendMessage(node)).toBe(486);

  await tab('History');
  await see('Everyone is busy');
  await button(/Gateway started/).click();
  await button('Roll back to this').click();
  await button('Roll back').click();
  await see('Rolled back');
  expect(await sendMessage(node)).toBe(200);
  expect(read(SCRIPT)).toBe(original);
});

test('files are made, renamed and deleted in a draft that survives a reload', async () => {
  const { page, editor, folder, button, see, read } = await start();
  const answer = async (path) => {
    await page.getByLabel('Path').fill(path);
    await page.keyboard.press('Enter');
  };
  await button('New file').click();
  await answer('signalbox.yaml');
  await see('Name it NAME.featurescript');
  await answer('config/extra.yaml');
  await editor.click();
  await page.keyboard.insertText('feilds: {}');
  await see('unknown property "feilds"');
  await page.keyboard.press('Control+A');
  await page.keyboard.insertText('fields: { Vip: { type: boolean } }');
  await page.locator('.file-tree .row', { hasText: 'extra.yaml' }).press('F2');
  await answer('config/fields.yaml');
  await button('barring.test.yaml').press('Delete');
  await button('Delete').click();

  await page.reload();
  await see('Vip', editor);
  await page.keyboard.press('Control+S');
  await button('Deploy 2 files').click();
  await see(/Revision \w+ is live/);
  expect(read('config/fields.yaml')).toBe('fields: { Vip: { type: boolean } }');
  expect(existsSync(join(folder, 'tests/barring.test.yaml'))).toBe(false);
});

test('definition and rename cross files; the plan and the catalogue lead to their subjects', async () => {
  const vip = 'plan "::sipcall:" {\n    at SipAccess_NetworkCheck {\n        call CleanHeaders\n    }\n}\n';
  const { page, editor, button, tab, see } = await start({ files: { 'a.featurescript': vip } });
  await button('a.featurescript').click();
  await see('::sipcall:', editor);
  await editor.getByText('CleanHeaders', { exact: true }).click();
  await page.keyboard.press('F2');
  await page.locator('.rename-box input').fill('Tidy');
  await page.keyboard.press('Enter');
  await see('Tidy', editor);
  await page.keyboard.press('F12');
  await page.locator('.file-tab.active', { hasText: SCRIPT }).waitFor();
  await see('featurescript Tidy', editor);

  await page.getByLabel('Selection key').selectOption('::sipcall::');
  await see('instead of the block in ::::');
  await button('at NetworkCheck plan ::sipcall::').click();
  await page.locator('.file-tab.active', { hasText: 'a.featurescript' }).waitFor();

  await tab('Features');
  await page.getByLabel('Search the features').fill('reject');
  await button(/^SipReject/).click();
  await see('run SipReject status');
});

test('a draft from a stale base shows the difference, and deploys only once merged', async () => {
  const { page, node, folder, button, see, lineBelow, read } = await start({ expected: /status of 409/ });
  await lineBelow('// Barring');
  await page.keyboard.insertText('// mine');
  // The page is kept from noticing by itself, so that it is the gateway that refuses.
  const json = await (await fetch(`${node.adminUrl}/api/status`)).json();
  await page.route('**/api/status', (route) => route.fulfill({ json }));
  writeFiles(folder, { [SCRIPT]: `${read(SCRIPT)}// theirs\n` });
  await page.keyboard.press('Control+S');
  await button('Deploy 1 file').click();
  await see('Not deployed');
  await page.unroute('**/api/status');
  expect(read(SCRIPT)).not.toContain('mine');
  await see('// theirs', page.locator('.monaco-diff-editor'));
  expect(await button('Deploy 1 file').isDisabled()).toBe(true);
  await button('Merge into my draft').click();
  await button('Deploy 1 file').click();
  await see(/Revision \w+ is live/);
  expect(read(SCRIPT)).toMatch(/\/\/ mine.*\/\/ theirs/s);
});

test('without a draft the page follows the disk; a draft is shared between tabs', async () => {
  const { page, editor, folder, see, lineBelow, read } = await start();
  await see('// Barring', editor);
  writeFiles(folder, { [SCRIPT]: read(SCRIPT).replace('Barring', 'From disk') });
  await lineBelow('// From disk');
  const other = await page.context().newPage();
  await other.goto(page.url());
  await see('No problems', other);
  await page.keyboard.insertText('// typed here');
  await see('// typed here', other);
  writeFiles(folder, { 'lists/barred.csv': '447700900998\n' });
  await see('The project has changed on the gateway');
});

test('phones text each other; a trace shows markup as text, and is saved as a test that passes', async () => {
  const { page, editor, node, button, tab, see } = await start();
  await tab('Phones');
  await page.getByPlaceholder('Text bob').fill('<b>hello</b>');
  await page.keyboard.press('Enter');
  await see('<b>hello</b>', page.getByRole('region', { name: 'Phone of bob' }));

  await sendMessage(node);
  await tab('Live');
  await see('SipRemoveHeader', page.getByRole('table', { name: 'Traffic by feature' }));
  await button(/447700900009/).click();
  await see('<img src=x><b>bold</b>');
  expect(await page.locator('.step-detail :is(img, b)').count()).toBe(0);
  await button('Save as test').click();
  await see('sends MESSAGE', editor);

  await tab('Try it');
  await tab('Tests');
  await button('Run').click();
  await see('tests/traced-1.test.yaml');
  expect(await page.getByText(/\d+ failed/).count()).toBe(0);
  await button(SCRIPT).first().click();
  await editor.locator('.coverage.covered').first().waitFor();
});

test('the page asks for the token, and keeps the draft while the gateway is away', async () => {
  const admin = 'token: a-token-for-this-test-only';
  const { page, editor, folder, node, button, see, lineBelow } = await start({
    files: { 'signalbox.yaml': gatewayFile({ admin }) },
    expected: /status of 401|ERR_CONNECTION_(REFUSED|RESET)|ERR_EMPTY_RESPONSE/,
  });
  await page.getByLabel('Token').fill('wrong');
  await button('Sign in').click();
  await see('refused that token');
  await page.getByLabel('Token').fill('a-token-for-this-test-only');
  await button('Sign in').click();
  await lineBelow('// Barring');

  await node.stop();
  await see('The gateway is not answering');
  await page.keyboard.insertText('call Nowhere');
  await see('unknown script "Nowhere"');
  writeFiles(folder, { 'signalbox.yaml': gatewayFile({ admin, port: new URL(node.adminUrl).port }) });
  await serveWithLab(folder);
  await page.getByText('The gateway is not answering').waitFor({ state: 'detached' });
  await see('Nowhere', editor);
});

test('the page allows no script but its own, and only assets are served', async () => {
  const { node } = await start();
  const policy = (await fetch(node.adminUrl)).headers.get('content-security-policy');
  expect(policy.split('; ')).toEqual(
    expect.arrayContaining(["default-src 'none'", "script-src 'self'", "connect-src 'self'"]),
  );
  expect((await fetch(`${node.adminUrl}/assets/..%2Findex.html`)).status).toBe(400);
  expect((await fetch(`${node.adminUrl}/assets/none.js`)).status).toBe(404);
});
