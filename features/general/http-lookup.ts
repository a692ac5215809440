import { CannotStartError, defineFeature, type FieldHandle, Http } from 'signalbox';

const SERVICE_SCHEMA = {
  type: 'object',
  properties: {
    url: {
      type: 'string',
      format: 'template',
      pattern: '^https?://[^\\s/{}?#]+([/?]\\S*)?$',
      description: "An http or https URL; after the host, `{Field}` stands for a field's value, percent-encoded.",
    },
    method: { type: 'string', enum: ['GET', 'POST'], default: 'GET', description: 'The HTTP method.' },
    headers: { type: 'object', additionalProperties: { type: 'string' }, default: {}, description: 'Request headers.' },
    body: {
      type: 'object',
      additionalProperties: { type: 'string', format: 'template' },
      description: "Sent as a JSON object; in its values, `{Field}` stands for a field's value.",
    },
    fields: {
      type: 'object',
      propertyNames: { type: 'string', format: 'field-name' },
      additionalProperties: { type: 'string' },
      default: {},
      description: 'For each field to set, where its value is in the JSON answer, such as `account.tier`.',
    },
  },
  required: ['url'],
  additionalProperties: false,
} as const;

export const HttpLookup = defineFeature({
  name: 'HttpLookup',
  summary: 'Asks a configured HTTP service, and sets fields from its JSON answer. A 404 is a warning and sets nothing.',
  parameters: {
    type: 'object',
    properties: { service: { type: 'string', description: 'A name under `services` in the settings.' } },
    required: ['service'],
    additionalProperties: false,
  },
  settings: {
    type: 'object',
    properties: {
      services: { type: 'object', additionalProperties: SERVICE_SCHEMA, description: 'The services, by name.' },
    },
    required: ['services'],
    additionalProperties: false,
  },
  services: { http: Http },
  counters: { Found: 'The service answered with data.', NotFound: 'The service answered 404.' },
  prepare({ parameters, settings, project }) {
    const service = Object.hasOwn(settings.services, parameters.service)
      ? settings.services[parameters.service]
      : undefined;
    if (!service) throw new CannotStartError(`the settings have no service "${parameters.service}"`);
    const { method, body } = service;
    return {
      method,
      url: project.template(service.url, encodeURIComponent),
      headers: { accept: 'application/json', ...(body && { 'content-type': 'application/json' }), ...service.headers },
      body: body && Object.entries(body).map(([name, text]) => [name, project.template(text)] as const),
      targets: Object.entries(service.fields).map(([name, path]) => ({
        field: project.field(name),
        path: path.split('.'),
      })),
    };
  },
  async run({ session, prepared: { method, url, headers, body, targets }, services, counters, warn }) {
    const json = body && JSON.stringify(Object.fromEntries(body.map(([name, value]) => [name, value(session)])));
    const response = await services.http.request({ method, url: url(session), headers, body: json });
    if (response.status === 404) {
      counters.NotFound.increment();
      return warn('the service answered 404');
    }
    if (response.status < 200 || response.status >= 300) throw new Error(`the service answered ${response.status}`);
    const answer: unknown = response.status === 204 ? {} : JSON.parse(new TextDecoder().decode(response.body));
    for (const { field, path } of targets) {
      const value = path.reduce(propertyOf, answer);
      if (value !== undefined && value !== null) field.set(session, converted(value, field));
    }
    counters.Found.increment();
  },
});

function propertyOf(value: unknown, name: string): unknown {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, name)
    ? Reflect.get(value, name)
    : undefined;
}

/** Services often send a telephone number as a JSON number. */
function converted(value: unknown, { info }: FieldHandle): unknown {
  return info.type === 'string' && Number.isSafeInteger(value) ? String(value) : value;
}
