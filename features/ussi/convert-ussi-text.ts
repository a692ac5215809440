import { CannotStartError, decodeUssdText, defineFeature, encodeUssdText } from 'signalbox';
import {
  UssdConversationComplete,
  UssdLanguageDcsMapping,
  UssdTextAsBytes,
  UssdTextAsText,
  UssiError,
  UssiErrorCode,
} from './fields.ts';

/** TS 29.002 §17.7.4. */
const MAX_USSD_OCTETS = 160;

export const ConvertUssiText = defineFeature({
  name: 'ConvertUssiText',
  summary: 'Converts a USSD string between the text that SIP carries and the bytes that MAP does.',
  parameters: {
    type: 'object',
    properties: {
      mode: {
        type: 'string',
        enum: ['xmlToEncoded', 'encodedToXml'],
        description: '`xmlToEncoded` turns UssdTextAsText into UssdTextAsBytes; `encodedToXml` does the reverse.',
      },
    },
    required: ['mode'],
    additionalProperties: false,
  },
  settings: {
    type: 'object',
    properties: {
      rejectAllUssiWithDefaultErrorMessage: {
        type: 'boolean',
        default: false,
        description: 'Answer every request with `defaultErrorMessage`, and leave the HLR alone.',
      },
      defaultErrorMessage: {
        type: 'string',
        minLength: 1,
        maxLength: 182,
        default: 'This service is not available.',
        description: 'What the subscriber is then shown.',
      },
    },
    additionalProperties: false,
  },
  writes: [UssdTextAsText, UssdTextAsBytes, UssdLanguageDcsMapping, UssiErrorCode, UssdConversationComplete],
  counters: {
    StartedXmlToEncoded: 'It ran in the mode xmlToEncoded.',
    StartedEncodedToXml: 'It ran in the mode encodedToXml.',
    RejectWithDefaultMessage: 'A request was answered with the default message.',
  },
  run({ parameters, settings, fields, counters, warn }) {
    const fail = (code: number, cause: string) => {
      fields.UssiErrorCode = code;
      fields.UssdConversationComplete = true;
      warn(cause);
    };
    if (parameters.mode === 'encodedToXml') {
      counters.StartedEncodedToXml.increment();
      const encoded = fields.UssdTextAsBytes;
      if (!encoded) return;
      const decoded = decodeUssdText(encoded);
      if (!decoded)
        return fail(UssiError.UNKNOWN_ALPHABET, `no text has the coding scheme ${encoded.dataCodingScheme}`);
      fields.UssdTextAsText = decoded.text;
      fields.UssdLanguageDcsMapping = decoded.language;
      return;
    }
    counters.StartedXmlToEncoded.increment();
    if (fields.UssdTextAsText === undefined) throw new CannotStartError('UssdTextAsText is not set');
    if (settings.rejectAllUssiWithDefaultErrorMessage) {
      counters.RejectWithDefaultMessage.increment();
      fields.UssdTextAsText = settings.defaultErrorMessage;
      fields.UssdLanguageDcsMapping = 'UNSPECIFIED';
      fields.UssdConversationComplete = true;
      return;
    }
    const encoded = encodeUssdText(fields.UssdTextAsText, fields.UssdLanguageDcsMapping ?? 'UNSPECIFIED');
    const { length } = encoded.bytes;
    if (length > 0 && length <= MAX_USSD_OCTETS) fields.UssdTextAsBytes = encoded;
    else fail(UssiError.UNEXPECTED_DATA_VALUE, `the USSD string takes ${length} octets, not 1 to ${MAX_USSD_OCTETS}`);
  },
});
