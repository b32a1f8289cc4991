// Colours source text. This only guesses at tokens: the server does the parsing.
import { element } from "./dom.js";

// The first pattern that fits wins. One that has no name is left plain.
const pattern = new RegExp(
  [
    /(?<comment>%.*|\/\*[^]*?(?:\*\/|$))/,
    /(?<number>0'(?:\\.|''|.)|0[box][\da-fA-F]+|\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)/,
    /(?<quoted>'(?:\\.|[^'\\\n])*'?|"(?:\\.|[^"\\\n])*"?)/,
    /(?<variable>[\p{Lu}_][\p{L}\p{N}_]*)/u,
    /(?<connective>#[&|@?<\/]?[a-z]\w*|<-?(?:prod|godel|luka)\b|<-|:-|->|~|[&@]\w+|(?<=\s)\|\w*|&|with\b)/,
    /\p{L}[\p{L}\p{N}_]*|[ \t]+|[^]/u,
  ]
    .map((part) => part.source)
    .join("|"),
  "gu",
);

// Colouring more than this at each key would make typing lag.
const maxColoured = 100_000;

// tokenLines splits text into lines, each a list of {kind, text}.
export function tokenLines(source) {
  if (source.length > maxColoured) return source.split("\n").map((text) => [{ text }]);
  const lines = [[]];
  for (const match of source.matchAll(pattern)) {
    const kind = Object.keys(match.groups).find((name) => match.groups[name]);
    match[0].split("\n").forEach((text, i) => {
      if (i > 0) lines.push([]);
      if (text) lines.at(-1).push({ kind, text });
    });
  }
  return lines;
}

export const paint = ({ kind, text }) => (kind ? element(`span.token-${kind}`, {}, text) : text);

export const highlight = (source) => tokenLines(source).map((tokens, i) => [i > 0 && "\n", tokens.map(paint)]);

export const code = (source) => element("code", {}, highlight(source));
