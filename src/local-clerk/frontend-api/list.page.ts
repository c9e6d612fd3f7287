import { including } from '../server/request.schemas.js';

export type Paged = { Querystring: { limit: number; offset: number; query?: string } };

export const PAGED = {
  schema: {
    querystring: including({
      limit: { type: 'integer', minimum: 1, maximum: 500, default: 10 },
      offset: { type: 'integer', minimum: 0, default: 0 },
      query: { type: 'string' },
    }),
  },
};

export const EMPTY_PAGE = { data: [], total_count: 0 };

export const pageOf = <Item>(items: Item[], { limit, offset }: Paged['Querystring']) => ({
  data: items.slice(offset, offset + limit),
  total_count: items.length,
});
