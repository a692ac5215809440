import { deployRoutes } from './deploy-routes.ts';
import { editorRoutes } from './editor-routes.ts';
import { healthRoutes } from './health-routes.ts';
import { projectRoutes } from './project-routes.ts';
import type { AdminRoutes } from './route.ts';
import { trafficRoutes } from './traffic-routes.ts';
import { tryRoutes } from './try-routes.ts';

export const ROUTES: readonly AdminRoutes[] = [
  healthRoutes,
  projectRoutes,
  deployRoutes,
  editorRoutes,
  tryRoutes,
  trafficRoutes,
];
