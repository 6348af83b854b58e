/** The protocol's JSON Schema, as a validator that knows nothing of vdash reads it. */
import { Ajv2020 } from 'ajv/dist/2020.js';
import { jsonSchema } from '../../src/tools/oracle/index.js';

const ajv = new Ajv2020({ allowUnionTypes: true }).addSchema(jsonSchema(), 'protocol');
export const isRequest = ajv.compile({ $ref: 'protocol#/$defs/request' });
export const isReply = ajv.compile({ $ref: 'protocol#/$defs/reply' });
