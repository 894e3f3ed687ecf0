// Usage: clients.js REGISTRY HEX. Each client decodes a marker that Java wrote, then registers a
// schema of its own, writes with it, and tries an incompatible one. Prints what each saw, as JSON.
import confluent from "@confluentinc/schemaregistry";
import kafkajs from "@kafkajs/confluent-schema-registry";

const [url, hex] = process.argv.slice(2);
const fromJava = Buffer.from(hex, "hex");

/** @param {string} name @param {string} type the type of its one field */
const schemaOf = (name, type) =>
  JSON.stringify({ type: "record", namespace: "lab", name, fields: [{ name: "x", type }] });

/** @param {Promise<unknown>} attempt @returns {Promise<boolean>} */
const isRefused = (attempt) => attempt.then(() => false, (error) => /incompatible/.test(error.message));

async function tryConfluent() {
  const client = new confluent.SchemaRegistryClient({ baseURLs: [url] });
  const reader = new confluent.AvroDeserializer(client, confluent.SerdeType.VALUE, {});
  const writer = new confluent.AvroSerializer(client, confluent.SerdeType.VALUE, { useLatestVersion: true });
  await client.register("one-value", { schema: schemaOf("One", "int") });
  return {
    text: (await reader.deserialize("affect.markers", fromJava)).text,
    own: (await reader.deserialize("one", await writer.serialize("one", { x: 7 }))).x,
    refused: await isRefused(client.register("one-value", { schema: schemaOf("One", "string") })),
  };
}

async function tryKafkaJs() {
  const registry = new kafkajs.SchemaRegistry({ host: url });
  /** @param {string} type */
  const register = (type) => registry.register({ type: "AVRO", schema: schemaOf("Two", type) });
  const { id } = await register("int");
  const bytes = await registry.encode(id, { x: 7 });
  return {
    text: (await registry.decode(fromJava)).text,
    own: (await new kafkajs.SchemaRegistry({ host: url }).decode(bytes)).x,
    refused: await isRefused(register("string")),
  };
}

console.log(JSON.stringify([await tryConfluent(), await tryKafkaJs()]));
