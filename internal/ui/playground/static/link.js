// A link carries a state after its "#", which no server sees.
//
// Version 1 is "#v1=" and the state's JSON, deflated and in base64url. People
// keep links, so every version must stay readable.

const prefix = "#v1=";
// A short link can inflate to gigabytes. No server would take more than this.
const maxBytes = 4 << 20;

export async function encodeLink(state) {
  const bytes = await drain(new Blob([JSON.stringify(state)]), new CompressionStream("deflate-raw"));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return prefix + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

// decodeLink returns the state in a fragment, or throws an error for the user.
export async function decodeLink(fragment) {
  if (!fragment.startsWith(prefix) && /^#v\d+=/.test(fragment)) {
    throw new Error("This link needs a newer version of fuzzpe.");
  }
  try {
    const binary = atob(fragment.slice(prefix.length).replaceAll("-", "+").replaceAll("_", "/"));
    const deflated = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
    return { ...JSON.parse(new TextDecoder().decode(await drain(deflated, new DecompressionStream("deflate-raw")))) };
  } catch {
    throw new Error("This link is damaged or too large. Was all of it copied?");
  }
}

async function drain(blob, transform) {
  const reader = blob.stream().pipeThrough(transform).getReader();
  const chunks = [];
  for (let size = 0, read; !(read = await reader.read()).done; ) {
    if ((size += read.value.length) > maxBytes) throw new RangeError("too large");
    chunks.push(read.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
