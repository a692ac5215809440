export * from './charging/index.ts';
export * from './general/index.ts';
export * from './registration/index.ts';
export * from './sms/index.ts';
export * from './ussi/index.ts';
export * from './volte/calls/index.ts';
export * from './volte/subscriber/index.ts';
