export * from './message-references.ts';
export * from './plugin-data.ts';
export * from './public-identity.ts';
export * from './registrations.ts';
export * from './routing-info.ts';
