export const deletedResource = (object: 'user' | 'organization', id: string) => ({
  object,
  id,
  deleted: true,
});
