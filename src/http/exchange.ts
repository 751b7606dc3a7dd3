import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import { hasCode, show } from '../errors.js';
import { jsonText } from '../service/inspection/wording.js';
import { html, Page } from './html.js';

/** A request of `node:http`, Express or NestJS, or Fastify's wrapper of one. */
export type HttpRequest = IncomingMessage | { raw: IncomingMessage; headers: IncomingHttpHeaders };

/** A response of `node:http`, Express or NestJS, or Fastify's reply. */
export type HttpResponse = ServerResponse | FastifyReply;

interface FastifyReply {
  raw: ServerResponse;
  code(status: number): unknown;
  header(name: string, value: string): unknown;
  send(body: string): unknown;
}

/** A route or a middleware of any of those. It answers every request that it is given. */
export type HttpHandler<Request = HttpRequest> = (
  request: Request,
  response: HttpResponse,
  next?: (error: unknown) => void,
) => Promise<void>;

/** A refusal whose message is meant for the client. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly parameter?: string,
  ) {
    super(message);
  }
}

export const badParameter = (name: string, problem: string) =>
  new HttpError(400, `The parameter '${name}' ${problem}`, name);

/**
 * Makes a handler that serves the given methods; GET brings HEAD. An `HttpError` is answered here. Any other error
 * goes to the framework's error handling, and without a framework it is logged and answered with a bare 500.
 */
export function httpHandler<Request extends HttpRequest>(
  methods: readonly ('GET' | 'POST')[],
  serve: (exchange: Exchange<Request>) => Promise<void>,
): HttpHandler<Request> {
  return async (request, response, next) => {
    const exchange = new Exchange(request, response);
    try {
      if (methods.some(method => method === exchange.method)) await serve(exchange);
      else
        exchange.refuse(new HttpError(405, `Use ${methods.join(' or ')}.`), { allow: `${methods.join(', ')}, HEAD` });
    } catch (error) {
      if (error instanceof HttpError) exchange.refuse(error);
      else if (hasCode(error, 'TIMEOUT')) exchange.refuse(new HttpError(503, 'That took too long. Try again.'));
      else if (typeof next === 'function') next(error);
      else if ('raw' in response) throw error;
      else {
        console.error(error);
        exchange.refuse(new HttpError(500, 'Something went wrong.'));
      }
    }
    // Fastify takes a handler that resolves before its reply has gone for one that forgot to reply.
    if ('raw' in response) await Promise.resolve(response);
  };
}

/** One request and its answer. Pages link by query string alone, so a handler need not know where it is mounted. */
export class Exchange<Request extends HttpRequest = HttpRequest> {
  readonly raw: IncomingMessage;
  /** HEAD counts as GET. */
  readonly method: string;
  readonly parameters: URLSearchParams;

  /** `request` is the framework's own, for the app's callbacks. */
  constructor(
    readonly request: Request,
    private readonly response: HttpResponse,
  ) {
    const given: HttpRequest = request;
    this.raw = 'raw' in given ? given.raw : given;
    const { method = 'GET', url = '' } = this.raw;
    this.method = method === 'HEAD' ? 'GET' : method;
    this.parameters = new URLSearchParams(/\?.*/s.exec(url)?.[0]);
  }

  /** Only a client that prefers HTML by name gets it, as browsers do. `format` overrules the header. */
  get wantsHtml(): boolean {
    const format = this.parameters.get('format');
    if (format === 'html' || format === 'json') return format === 'html';
    const accepted = (this.raw.headers.accept ?? '').toLowerCase().split(',');
    const weightOf = (type: string) => {
      const entry = accepted.find(entry => entry.split(';')[0].trim() === type);
      return entry === undefined ? 0 : Number(/;\s*q=([\d.]+)/.exec(entry)?.[1] ?? 1);
    };
    return weightOf('text/html') > weightOf('application/json');
  }

  /** A parameter that may be given once. An empty one, as a form sends it, counts as missing. */
  text(name: string): string | undefined {
    const values = this.parameters.getAll(name);
    if (values.length > 1) throw badParameter(name, 'must be given once.');
    return values[0] || undefined;
  }

  integer(name: string, least: number, most: number): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw badParameter(name, `must be a whole number from ${least} to ${most}, not ${show(text)}.`);
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const text = this.text(name) as Choice | undefined;
    if (text === undefined || choices.includes(text)) return text;
    throw badParameter(name, `must be one of ${choices.join(', ')}, not ${show(text)}.`);
  }

  sendPage(page: Page, status = 200, headers: Record<string, string> = {}): void {
    const type = 'text/html; charset=utf-8';
    this.send(status, { ...headers, 'content-type': type, 'content-security-policy': page.policy }, page.markup);
  }

  sendJson(value: unknown, status = 200, headers: Record<string, string> = {}): void {
    this.send(status, { ...headers, 'content-type': 'application/json; charset=utf-8' }, jsonText(value));
  }

  /** After a POST, sends the browser to this handler's page with these parameters. */
  redirect(parameters: URLSearchParams): void {
    this.send(303, { location: `?${parameters.toString()}` }, '');
  }

  refuse({ status, message, parameter }: HttpError, headers?: Record<string, string>): void {
    if (!this.wantsHtml) return this.sendJson({ error: message, parameter }, status, headers);
    const body = html`<main>
      <h1>That did not work</h1>
      <p class="error" role="alert">${message}</p>
      <p><a href="?">Start again</a></p>
    </main>`;
    this.sendPage(new Page({ title: 'That did not work', body }), status, headers);
  }

  private send(status: number, own: Record<string, string>, body: string): void {
    const { response } = this;
    // An answer depends on who asks and is stale after any write, so no cache may keep it.
    const headers = { 'cache-control': 'no-store', 'x-content-type-options': 'nosniff', ...own };
    if ('raw' in response) {
      for (const [name, value] of Object.entries(headers)) response.header(name, value);
      response.code(status);
      response.send(body);
    } else {
      response.writeHead(status, { ...headers, 'content-length': Buffer.byteLength(body) }).end(body);
    }
  }
}
