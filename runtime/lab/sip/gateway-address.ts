import { sipSubsystem } from '../../adapters/sip/subsystems.ts';
import type { Gateway } from '../../gateway/gateway.ts';
import { formatEndpoint } from '../../host/endpoint.ts';

/** Where simulated parties send: the gateway's UDP listener, or else its TCP one. */
export function gatewayAddress(gateway: Gateway): string | undefined {
  const locals = gateway.running(sipSubsystem)?.locals ?? [];
  const local = ['udp', 'tcp'].flatMap((name) => locals.filter(({ transport }) => transport === name))[0];
  if (!local) return undefined;
  const address = local.address === '0.0.0.0' ? '127.0.0.1' : local.address;
  return formatEndpoint({ address, port: local.port }) + (local.transport === 'tcp' ? ';transport=tcp' : '');
}
