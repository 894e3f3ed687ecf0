/**
 * A random id that the browser keeps. crypto.randomUUID would need TLS, which a lab's network lacks.
 * @param {Storage} storage
 * @param {string} name
 */
export function randomId(storage, name) {
  const key = `affect-${name}`;
  const id = storage.getItem(key) ?? crypto.getRandomValues(new Uint32Array(4)).join("-");
  storage.setItem(key, id);
  return id;
}
