import type { Catalogue, JsonSchema } from '../../../dsl/catalogue.ts';
import { LanguageService } from '../../../dsl/service/language-service.ts';

export type Call = { id: number; method: keyof LanguageService; args: unknown[] };
export type Answer = { id: number; result?: unknown; error?: string };

let service: LanguageService;

self.onmessage = ({ data }: MessageEvent<Call | { catalogue: Catalogue; testSchema?: JsonSchema }>) => {
  if ('catalogue' in data) {
    service = new LanguageService(data.catalogue, data.testSchema);
    return;
  }
  const { id, method, args } = data;
  try {
    postMessage({ id, result: Reflect.apply(service[method], service, args) } satisfies Answer);
  } catch (error) {
    postMessage({ id, error: String(error) } satisfies Answer);
  }
};
