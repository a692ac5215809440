import type { AdminRoute } from '../admin/route.ts';
import { testFileSchema } from './file-schema.ts';

export function testingRoutes(): AdminRoute[] {
  return [
    {
      method: 'GET',
      path: '/api/test-schema',
      summary: 'The JSON Schema of script tests.',
      access: 'read',
      handle: testFileSchema,
    },
  ];
}
