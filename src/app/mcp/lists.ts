import { isJSONRPCRequest, isJSONRPCResultResponse, type Transport } from "@modelcontextprotocol/client";
import { isPart, listOf, type Part } from "../api/parts.js";

/** By method: the key of its list, the key that an entry must have, and what we use of an entry. */
const LISTS = new Map([
  ["tools/list", { key: "tools", needs: "name", tidy: tidyTool }],
  ["resources/list", { key: "resources", needs: "uri", tidy: tidyResource }],
]);

/** The library refuses a whole list for one entry that strays from the specification, so entries are tidied before it looks. */
export function tidyLists(transport: Transport): void {
  const methods = new Map<unknown, string>();
  const send = transport.send.bind(transport);
  transport.send = (message, options): Promise<void> => {
    if (isJSONRPCRequest(message) && LISTS.has(message.method)) methods.set(message.id, message.method);
    return send(message, options);
  };
  const hear = transport.onmessage;
  // The library calls a handler that it finds here before its own.
  transport.onmessage = (message): void => {
    hear?.(message);
    if (!isJSONRPCResultResponse(message)) return;
    const list = LISTS.get(methods.get(message.id) ?? "");
    if (!list) return;
    methods.delete(message.id);
    const result: Part = message.result;
    result[list.key] = listOf(result[list.key])
      .filter((entry) => typeof entry?.[list.needs] === "string")
      .map(list.tidy);
    result.nextCursor ??= undefined;
  };
}

/** Without an output schema: a result is printed whatever its shape, since the call has run by then. */
function tidyTool({ name, title, description, inputSchema }: Part): Part {
  const { $schema: _dialect, properties, required, ...rest } = isPart(inputSchema) ? inputSchema : ({} as Part);
  return {
    name,
    description: [description, title].find((text) => typeof text === "string"),
    inputSchema: {
      ...rest,
      type: "object",
      ...(isPart(properties) && { properties }),
      ...(Array.isArray(required) && { required: required.map(String) }),
    },
  };
}

function tidyResource({ uri, name }: Part): Part {
  return { uri, name: `${name ?? ""}` };
}
