import type { RequestHandler } from 'express';
import { cleanText } from '../formats/import/values.js';
import { assertWithin } from '../formats/limits.js';
import { storeUpload } from '../store/uploads.js';
import { assertCanPlan } from './caller.js';
import { contextOf } from './graphql/context.js';
import { HttpError } from './http-errors.js';

/** POST /uploads?name=FILE, with the file itself as the body. */
export const uploadRoute: RequestHandler = async (request, response) => {
  const { caller, prisma } = contextOf(response);
  assertCanPlan(caller);
  if (request.is('multipart/*'))
    throw new HttpError(
      415,
      'BAD_REQUEST',
      'Send the file itself as the body, as with curl --data-binary @FILE.',
    );
  const name = cleanText(request.query.name ?? '', 200) || 'upload';
  // If the upload is refused, the rest of its body must not be read as the next request.
  response.set('Connection', 'close');
  assertWithin('fileBytes', Number(request.get('content-length') ?? 0), name);
  response
    .status(201)
    .json({ name, ...(await storeUpload(prisma, name, request.iterator({ destroyOnReturn: false }))) });
};
