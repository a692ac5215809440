import type { Catalogue } from '../catalogue.ts';
import type { CompiledProject } from '../program.ts';
import type { ProjectImage } from './image.ts';
import { LinkedProgram } from './linked-program.ts';

/** Takes up an image, in the thread that will run it. `catalogue` is the one that it was compiled with. */
export function assemble(image: ProjectImage, catalogue: Catalogue): CompiledProject {
  const listNames = image.configuration.lists.map(({ name }) => name);
  return {
    revision: image.revision,
    fields: image.fields,
    listNames,
    link: (linker) => new LinkedProgram(image, listNames, catalogue, linker),
  };
}
