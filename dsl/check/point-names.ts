import { POINTS, type Point } from '../points.ts';

/** Sentinel's manuals spell one point in many ways. They differ in case, in underscores and in these words. */
function essenceOf(name: string): string {
  return name
    .toLowerCase()
    .replaceAll('_', '')
    .replace(/precreditcheck$/, 'check')
    .replace(/(?:party|sip)(request|response)$/, '$1')
    .replace(/session(accept|start)$/, '$1');
}

const byName = new Map<string, Point>(POINTS.map((point) => [point.name, point]));
const byEssence = new Map(POINTS.map((point) => [essenceOf(point.name), point]));

/** By its name or any alias. */
export function findPoint(name: string): Point | undefined {
  return byName.get(name) ?? byEssence.get(essenceOf(name));
}
