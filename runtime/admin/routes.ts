import { deployRoutes } from './deploy-routes.ts';
import { healthRoutes } from './health-routes.ts';
import { projectRoutes } from './project-routes.ts';
import type { AdminRoutes } from './route.ts';

export const ROUTES: readonly AdminRoutes[] = [healthRoutes, projectRoutes, deployRoutes];
