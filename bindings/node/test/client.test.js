// Runs against the installed package and a real service. SERVICE_BINARY names the captcha program.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { after, test } from 'node:test';
import express from 'express';
import { CaptchaClient, CaptchaError, protect } from '@captcha/captcha';

const secret = 'test-secret';

/**
 * Starts a program, and returns the URL of the port that it prints first.
 * @param {string} program
 * @param {string[]} args
 * @param {Record<string, string>} env
 */
async function start(program, args, env) {
  const child = spawn(program, args, { env, stdio: ['ignore', 'pipe', 'ignore'] });
  after(() => child.kill());
  const [printed] = await once(child.stdout, 'data', { signal: AbortSignal.timeout(30_000) });
  return `http://127.0.0.1:${/(?:1:|port: )(\d+)/.exec(String(printed))?.[1]}`;
}

/** @param {import('node:http').RequestListener} handler */
async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  after(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${/** @type {import('node:net').AddressInfo} */ (server.address()).port}`;
}

const url = await start(process.env.SERVICE_BINARY ?? 'captcha', ['serve', '--addr', '127.0.0.1:0', '--test-seed', 'node'], {});
const client = new CaptchaClient({ url, secret, site: 'default', timeout: 30_000 });

/** @param {string} scope */
async function earnToken(scope) {
  const { id } = await client.issue({ scope });
  const { solution } = /** @type {{ solution: string }} */ (await (await fetch(`${url}/test/solution/${id}`)).json());
  const answer = await client.answer(id, solution);
  assert.ok(answer.passed);
  return answer.token;
}

/**
 * @param {string} to
 * @param {Record<string, string>} fields
 */
const postForm = (to, fields) => fetch(to, { method: 'POST', body: new URLSearchParams(fields) });

test('a series runs through media, a wrong answer and a renewal', async () => {
  const first = await client.issue({ kind: 'vro', language: 'fr' });
  assert.equal(first.prompt.language, 'fr');
  assert.equal(Buffer.from(await client.media(first.id)).toString('latin1', 1, 4), 'PNG');
  const answer = await client.answer(first.id, 'wrong');
  assert.ok(!answer.passed && answer.next);
  const third = await client.renew(answer.next.id, { kind: 'audio' });
  assert.deepEqual([third.kind, third.attempts_left], ['audio', 2]);
  await assert.rejects(client.media(first.id), { name: 'CaptchaError', status: 404, reason: 'not_found' });
  await assert.rejects(client.media('../../metrics?'), { status: 404 });
});

test('a token is good once, for its scope', async () => {
  const token = await earnToken('login');
  await assert.rejects(new CaptchaClient({ url, secret: 'wrong' }).verify('login', token), { reason: 'invalid-input-secret' });
  assert.equal((await client.verify('login', token)).success, true);
  const refusals = [
    await client.verify('login', token),
    await client.verify('login', await earnToken('signup')),
    await client.verify('login', await earnToken('login'), { hostname: 'shop.example' }),
    await client.verify('login', undefined),
    await client.verify('login', [token]),
    await client.verify('login', 'x'.repeat(20_000)),
  ];
  assert.deepEqual(refusals.flatMap((verdict) => verdict['error-codes']), [
    'timeout-or-duplicate', 'action-mismatch', 'hostname-mismatch', 'missing-input-response', 'invalid-input-response', 'invalid-input-response',
  ]);
});

test('a sealed pass is reported once, and an account is priced apart', async () => {
  const auto = await start(process.env.SERVICE_BINARY ?? 'captcha', ['serve', '--addr', '127.0.0.1:0', '--test-seed', 'node', '--auto'], {});
  const priced = new CaptchaClient({ url: auto, secret, timeout: 30_000 });
  const { id } = await priced.issue({ scope: 'signup', sealed: true });
  assert.ok(id.length > 64);
  const { solution } = /** @type {{ solution: string }} */ (await (await fetch(`${auto}/test/solution/${id}`)).json());
  const answer = await priced.answer(id, solution);
  assert.ok(answer.passed);
  const verdict = await priced.verify('signup', answer.token);
  assert.ok(verdict.success && verdict.reference);
  await priced.report(verdict.reference, 'abuse');
  assert.equal((await priced.issue()).price?.step, 5);
  await assert.rejects(priced.report(verdict.reference, 'good'), { name: 'CaptchaError', status: 409, reason: 'already_reported' });
  await assert.rejects(priced.report('junk', 'good'), { reason: 'invalid_reference' });
  // @ts-expect-error: the types know the outcomes
  await assert.rejects(priced.report(verdict.reference, 'bad'), { reason: 'invalid_outcome' });

  const reply = await fetch(`${auto}/challenges`, { method: 'POST', headers: { 'Captcha-Account': priced.signAccount('zoë') } });
  assert.equal(/** @type {import('@captcha/captcha').Challenge} */ (await reply.json()).price?.step, 1);
});

test("an account is signed as in the service's fixture", (t) => {
  t.mock.method(Date, 'now', () => 1893499200500);
  const shop = new CaptchaClient({ url, secret: 'the secret of the shop\n' });
  assert.equal(shop.signAccount('zoë@shop.example'), '1.1893502800.7a6fc3ab4073686f702e6578616d706c65.822a5eedc76edc1a3365ce3f1aec5dc8b29967ff580459cbc26766067b9eef46');
  assert.throws(() => shop.signAccount(''), /name/);
  assert.throws(() => shop.signAccount('ë'.repeat(129)), /name/);
  assert.throws(() => shop.signAccount('zoe', { lifetime: 25 * 3_600_000 }), /lifetime/);
});

test('the middleware reads JSON and headers, and can hand a refusal over', async () => {
  /** @type {express.RequestHandler} */
  const refused = (req, res) => void res.send('again');
  const app = await listen(express().post('/', express.json(), protect(client, 'api', { field: 'pass', refused }), (req, res) => {
    res.send(res.locals.captcha.action);
  }));
  const body = JSON.stringify({ pass: await earnToken('api') });
  const json = { headers: { 'Content-Type': 'application/json' }, body };
  const seen = [];
  for (const request of [json, json, { headers: { 'Captcha-Token': await earnToken('api') } }, {}]) {
    const reply = await fetch(app, { method: 'POST', ...request });
    seen.push(`${reply.status} ${await reply.text()}`);
  }
  assert.deepEqual(seen, ['200 api', '403 again', '200 api', '403 again']);
});

test('a service that hangs or talks nonsense lets no one through', async () => {
  const broken = await listen((req, res) => {
    if (req.url?.startsWith('/html')) res.end('<html>');
    if (req.url?.startsWith('/truthy')) res.end('{"success": "false", "action": "x"}');
  });
  for (const path of ['/hang', '/html', '/truthy']) {
    const unlucky = new CaptchaClient({ url: broken + path, secret, timeout: 200 });
    await assert.rejects(unlucky.verify('x', 'token'), CaptchaError);
    await assert.rejects(unlucky.report('reference', 'good'), CaptchaError);
    const app = await listen(express().set('env', 'test').post('/', protect(unlucky, 'x'), (req, res) => void res.send('in')));
    assert.ok((await postForm(app, {})).status >= 500);
  }
});

test('the example guards its form', async () => {
  const app = await start(process.execPath, ['example.js'], { SERVICE_URL: url, CAPTCHA_SECRET: secret, PORT: '0' });
  const form = { 'captcha-token': await earnToken('signup') };
  assert.equal(await (await postForm(app, form)).text(), 'Welcome!');
  const replay = await postForm(app, form);
  assert.equal(replay.status, 403);
  assert.match(await replay.text(), /timeout-or-duplicate/);
});

test('bad options are named, and CommonJS can load the package', () => {
  assert.throws(() => new CaptchaClient({ url, secret: undefined }), /secret/);
  assert.throws(() => new CaptchaClient({ url: 'localhost:8080', secret }), /url/);
  assert.equal(createRequire(import.meta.url)('@captcha/captcha').protect, protect);
});
