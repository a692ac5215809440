import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isIgnoredName } from '../../../dsl/text/file-kinds.ts';
import { ServiceIndication } from '../../api/subscribers/index.ts';
import type { Clock } from '../../host/host.ts';
import { digitsOf } from '../../protocols/sip/message/uri.ts';

const LISTING_MS = 1000;

/**
 * A folder with `NAME.xml` for a subscriber's services, and `NAME.INDICATION.xml` for any other document. NAME is an
 * international number, or `user@domain`. Files are found in a listing, so no identity from the network becomes a path.
 */
export class SubscriberFiles {
  private names = new Map<string, string>();
  private listedUntil = 0;

  constructor(
    private readonly directory: string,
    private readonly clock: Clock,
  ) {}

  read(publicId: string, serviceIndication: string): Buffer | undefined {
    if (this.clock.now() >= this.listedUntil) this.list();
    const suffix = serviceIndication === ServiceIndication.Services ? '.xml' : `.${serviceIndication}.xml`;
    const name = [publicId.replace(/^\w+:/, ''), digitsOf(publicId)]
      .map((stem) => stem && this.names.get(comparable(stem + suffix)))
      .find(Boolean);
    return name ? readFileSync(join(this.directory, name)) : undefined;
  }

  private list(): void {
    const names = readdirSync(this.directory).filter((name) => !isIgnoredName(name));
    this.names = new Map(names.map((name) => [comparable(name), name]));
    this.listedUntil = this.clock.now() + LISTING_MS;
  }
}

function comparable(name: string): string {
  return name.toLowerCase().replace(/^\+?[\d ()-]+(?=[.@])/, (number) => number.replace(/\D/g, ''));
}
