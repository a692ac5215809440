import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { decodeText } from '../../../dsl/text/decode.ts';
import { YamlFile } from '../../../dsl/text/yaml-file.ts';
import { ADMIN_SCHEMA, type AdminConfig } from '../../admin/config.ts';
import { messageOf, UserError } from '../../host/errors.ts';
import { findProject } from '../../project/find-project.ts';
import { GATEWAY_FILE, substituteFrom } from '../../project/gateway-config.ts';
import { UsageError } from '../command.ts';

const TIMEOUT_MS = 120_000;

export interface RemoteOptions {
  readonly url?: string;
  readonly token?: string;
}

/** The gateway understood the request, and said no. */
export class RefusalError extends UserError {
  constructor(
    readonly status: number,
    readonly answer: { readonly error: string },
  ) {
    super(answer.error);
  }
}

export class AdminClient {
  private constructor(
    readonly url: string,
    private readonly token: string | undefined,
  ) {}

  /** Without a URL, it is the gateway of the project at `directory`. That project's token goes to no other. */
  static async for(directory: string, { url, token }: RemoteOptions): Promise<AdminClient> {
    if (url) {
      const full = url.includes('://') ? url : `http://${url}`;
      if (!URL.canParse(full) || !/^https?:/.test(full)) throw new UsageError(`${url} is not an http or https URL`);
      if (new URL(full).username) throw new UsageError('give the token in --token or SIGNALBOX_TOKEN, not in the URL');
      return new AdminClient(full.replace(/\/+$/, ''), token?.trim());
    }
    const admin = await adminSectionOf(findProject(directory));
    const listen = (admin.listen ?? ADMIN_SCHEMA.properties.listen.default).replace(
      /^(0\.0\.0\.0|\[::\]):/,
      '127.0.0.1:',
    );
    return new AdminClient(`${admin.tls ? 'https' : 'http'}://${listen}`, token?.trim() ?? admin.token);
  }

  async request<Answer>(path: string, body?: object, method = body ? 'POST' : 'GET'): Promise<Answer> {
    if (this.token && /[^!-~]/.test(this.token))
      throw new UsageError('a token has no spaces and only ASCII characters');
    const response = await fetch(this.url + path, {
      method,
      headers: { 'content-type': 'application/json', ...(this.token && { authorization: `Bearer ${this.token}` }) },
      body: body && JSON.stringify(body),
      redirect: 'error',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch((error) => {
      const cause =
        error.cause?.code === 'ECONNREFUSED' ? 'nothing is listening there' : messageOf(error.cause ?? error);
      throw new UserError(`cannot reach the gateway at ${this.url}: ${cause}`);
    });
    const answer = (await response.json().catch(() => undefined)) as { error?: string } | undefined;
    if (!answer || (!response.ok && !answer.error)) {
      throw new UserError(`${this.url} answered ${response.status}, and not as a Signalbox gateway does`);
    }
    if (response.status === 401 && !this.token)
      throw new UserError('the gateway needs a token: set SIGNALBOX_TOKEN, or give --token');
    if (!response.ok) throw new RefusalError(response.status, answer as { error: string });
    return answer as Answer;
  }
}

/** Only this section is read, so the gateway's other secrets need not be in the environment. */
async function adminSectionOf(project: string | undefined): Promise<Partial<AdminConfig>> {
  if (!project) return {};
  const yaml = new YamlFile(
    GATEWAY_FILE,
    decodeText(await readFile(join(project, GATEWAY_FILE))),
    substituteFrom(process.env),
  );
  const read = (name: 'listen' | 'token' | 'tls') =>
    yaml.value({ type: ['string', 'null'] }, ['admin', name]) ?? undefined;
  const listen = read('listen');
  const [fault] = yaml.diagnostics;
  if (fault) throw new UserError(`${fault.file}:${fault.line}:${fault.column}: ${fault.message}`);
  return { listen, token: read('token'), tls: read('tls') } as Partial<AdminConfig>;
}
