// Turns files from the user's disk into fields of the state.

// The server takes no more.
const maxBytes = 1 << 20;

// readFiles returns the fields that the files fill, or throws an error for the user.
// The dialect is the one now chosen.
export async function readFiles(files, dialect) {
  const fields = {};
  for (const file of files) {
    if (file.size > maxBytes) throw new Error(`${file.name} is over 1 MiB. Use the command line for it.`);
    const text = decode(new Uint8Array(await file.arrayBuffer()));
    if (text.includes("\0")) throw new Error(`${file.name} is no text file.`);
    const name = file.name.toLowerCase();
    const field = fieldOf(name);
    fields[field] = field in fields ? `${fields[field]}\n${text}` : text;
    if (field === "program") fields.dialect ??= dialectOf(name, dialect);
  }
  return fields;
}

// No extension tells FASILL's or FLOPER's files from fuzzpe's, so a choice of those stays.
function dialectOf(name, chosen) {
  if (name.endsWith(".bpl")) return "bpl";
  if (/\.(pl|pro)$/.test(name)) return "pl";
  return ["fasill", "floper"].includes(chosen) ? chosen : "fpl";
}

function fieldOf(name) {
  if (/\.lat(\.pl)?$/.test(name)) return "lattice";
  if (/\.tests?\.\w+$/.test(name)) return "tests";
  if (/\.sim(\.pl)?$/.test(name)) return "similarity";
  return /\.(csv|tsv)$/.test(name) ? "cases" : "program";
}

// decode reads UTF-16 by its byte-order mark, then UTF-8, then Windows-1252.
function decode(bytes) {
  const wide = { "255,254": "utf-16le", "254,255": "utf-16be" }[String(bytes.slice(0, 2))];
  try {
    return new TextDecoder(wide ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
