// Short forms for the schemas that describe a model's part of a plan. GraphQL types are made from those schemas.
import { z } from 'zod';

export const real = (description: string): z.ZodNumber => z.number().describe(description);
export const siteRef = (description: string): z.ZodString => z.string().describe(description);
export const OWN_SITE = { siteId: siteRef('The id of its site.') };
