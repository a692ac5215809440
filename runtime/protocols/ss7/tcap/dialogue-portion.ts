// Q.773 4.2.2, and TS 29.002 17.4 for the user information.
import { objectIdentifier } from '../ber/object-identifier.ts';
import { applicationTag, MalformedError, Tag } from '../ber/reader.ts';
import { choice, optional, sequence } from '../ber/structures.ts';
import {
  type AsnType,
  type AsnValue,
  decodeValue,
  encodeValue,
  explicit,
  flag,
  integer,
  octets,
  opaque,
  simpleType,
  tagged,
} from '../ber/types.ts';
import { address, type MapAddress } from '../operations/common-types.ts';

const DIALOGUE_SYNTAX = '0.0.17.773.1.1.1';
const MAP_DIALOGUE_SYNTAX = '0.4.0.0.1.1.1.1';
const VERSION_1 = Buffer.of(0x07, 0x80);

export const Diagnostic = { none: 0, noReasonGiven: 1, contextNotSupported: 2, noCommonDialoguePortion: 2 } as const;

const retagged = <Value>(tag: number, type: AsnType<Value>) => simpleType(tag, type.read, type.write);
const external = <Value>(type: AsnType<Value>) =>
  retagged(Tag.External, sequence({ syntax: objectIdentifier, value: explicit(0, type) }));

const protocolVersion = optional(tagged(0, octets(1, 4)));
const context = explicit(1, objectIdentifier);
const userInformation = optional(tagged(30, opaque));

const dialoguePdu = choice({
  request: retagged(applicationTag(0), sequence({ protocolVersion, context, userInformation })),
  response: retagged(
    applicationTag(1),
    sequence({
      protocolVersion,
      context,
      /** 0 accepted, 1 refused. */
      result: explicit(2, integer),
      diagnostic: explicit(3, choice({ user: explicit(1, integer), provider: explicit(2, integer) })),
      userInformation,
    }),
  ),
  abort: retagged(applicationTag(4), sequence({ source: tagged(0, integer), userInformation })),
});

export type DialoguePdu = AsnValue<typeof dialoguePdu>;

const wrapped = explicit(0, external(dialoguePdu));

export const dialoguePortion = simpleType<DialoguePdu>(
  applicationTag(11),
  (reader) => wrapped.read(reader).value,
  (writer, value, tag) => wrapped.write(writer, { syntax: DIALOGUE_SYNTAX, value }, tag),
);

const mapInformation = external(
  choice({
    open: tagged(
      0,
      sequence({
        destinationReference: optional(tagged(0, address)),
        originationReference: optional(tagged(1, address)),
      }),
    ),
    userAbort: tagged(4, sequence({ userSpecificReason: optional(tagged(0, flag)) })),
  }),
);

export interface References {
  readonly destinationReference?: MapAddress | undefined;
  readonly originationReference?: MapAddress | undefined;
}

export function dialogueRequest(oid: string, { destinationReference, originationReference }: References): DialoguePdu {
  const open = (destinationReference || originationReference) && { destinationReference, originationReference };
  const information = open && encodeValue(mapInformation, { syntax: MAP_DIALOGUE_SYNTAX, value: { open } });
  return { request: { protocolVersion: VERSION_1, context: oid, userInformation: information } };
}

export function dialogueResponse(oid: string, accepted: boolean): DialoguePdu {
  const user = accepted ? Diagnostic.none : Diagnostic.contextNotSupported;
  return { response: { protocolVersion: VERSION_1, context: oid, result: accepted ? 0 : 1, diagnostic: { user } } };
}

export const PROVIDER_ABORT: DialoguePdu = { abort: { source: 1 } };
export const USER_ABORT: DialoguePdu = { abort: { source: 0 } };

export function mapUserAbort(): DialoguePdu {
  const value = { userAbort: { userSpecificReason: true } };
  return { abort: { source: 0, userInformation: encodeValue(mapInformation, { syntax: MAP_DIALOGUE_SYNTAX, value }) } };
}

/** User information that is not a MAP-OPEN has none. */
export function referencesOf(pdu: DialoguePdu | undefined): References {
  const information = pdu?.request?.userInformation;
  try {
    return (information && decodeValue(mapInformation, information).value.open) ?? {};
  } catch (error) {
    if (error instanceof MalformedError) return {};
    throw error;
  }
}
