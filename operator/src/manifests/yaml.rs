//! Parses YAML and JSON as kubectl does. serde_yaml would lose the lines, and whether `yes` had quotes.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use granit_parser::{Event, Parser, ScalarStyle, ScanError, StrInput};
use serde::de::IgnoredAny;
use serde_json::Value;

use super::Flaw;
use super::document::{Content, Node};
use super::scalar;

const MOST_DEPTH: usize = 100;
/// What the aliases of one file may stand for in all: roughly, bytes of memory.
const MOST_ALIASED: usize = 64 << 20;
const NODE_WEIGHT: usize = 64;

/// The documents of a file.
pub fn parse(text: &str) -> Result<Vec<Node>, Flaw> {
    let (mut documents, mut lines_before, mut aliased) = (Vec::new(), 0, 0);
    for part in split_json(text).unwrap_or_else(|| vec![text]) {
        let options = granit_parser::options! { emit_comments: false, block_scalar_eof_without_line_feed: true };
        let parser = Parser::new_from_str_with_options(part, options);
        let mut builder = Builder { parser, text: part, lines_before, anchors: HashMap::new(), aliased };
        builder.read_documents(&mut documents)?;
        aliased = builder.aliased;
        lines_before += part.matches('\n').count();
    }
    Ok(documents)
}

/// JSON objects one after another, as `jq` prints them, are not YAML until they are cut apart.
fn split_json(text: &str) -> Option<Vec<&str>> {
    let mut stream =
        text.trim_start().starts_with('{').then(|| serde_json::Deserializer::from_str(text).into_iter())?;
    let (mut parts, mut start) = (Vec::new(), 0);
    while let Some(value) = stream.next() {
        let IgnoredAny = value.ok()?;
        parts.push(&text[start..stream.byte_offset()]);
        start = stream.byte_offset();
    }
    Some(parts)
}

/// A node, and what it would take to write it out without aliases.
#[derive(Clone)]
struct Built {
    node: Node,
    weight: usize,
    height: usize,
}

struct Builder<'a> {
    parser: Parser<'a, StrInput<'a>>,
    text: &'a str,
    lines_before: usize,
    anchors: HashMap<usize, Built>,
    aliased: usize,
}

impl<'a> Builder<'a> {
    fn read_documents(&mut self, documents: &mut Vec<Node>) -> Result<(), Flaw> {
        loop {
            match self.next_event()? {
                (Event::StreamEnd, _) => return Ok(()),
                (Event::DocumentStart(..), _) => documents.extend(self.next_node(0)?.map(|built| built.node)),
                _ => {}
            }
        }
    }

    fn next_event(&mut self) -> Result<(Event<'a>, usize), Flaw> {
        match self.parser.next_event() {
            Some(Ok((event, span))) => Ok((event, self.lines_before + span.start.line())),
            Some(Err(error)) => Err(self.syntax_flaw(&error)),
            None => Ok((Event::StreamEnd, self.lines_before)),
        }
    }

    /// The parser often blames a line next to the culprit, so the usual culprits are looked for around it.
    fn syntax_flaw(&self, error: &ScanError) -> Flaw {
        let (line, column) = (self.lines_before + error.marker().line(), error.marker().col() + 1);
        let mut nearby = self.text.lines().zip(self.lines_before + 1..).filter(|(_, at)| at.abs_diff(line) <= 1);
        nearby.find_map(|(text, at)| usual_culprit(text, at, &error.info())).unwrap_or_else(|| {
            let cause = format!("not valid YAML or JSON at column {column}: {}", error.info());
            Flaw::new(line, cause, "check the indentation, quotes and brackets here and just above")
        })
    }

    /// `None` at the end of a list or mapping.
    fn next_node(&mut self, depth: usize) -> Result<Option<Built>, Flaw> {
        let (event, line) = self.next_event()?;
        let too_deep = || Flaw::new(line, format!("values are nested more than {MOST_DEPTH} deep"), "flatten them");
        if depth > MOST_DEPTH {
            return Err(too_deep());
        }
        let (mut weight, mut height) = (NODE_WEIGHT, 0);
        let (content, anchor) = match event {
            Event::Alias(anchor) => {
                let built = self.follow(anchor, line)?;
                return if depth + built.height > MOST_DEPTH { Err(too_deep()) } else { Ok(Some(built)) };
            }
            Event::Scalar(text, style, anchor, tag) => {
                weight += text.len();
                let typed = match tag.as_ref().map(|tag| tag.core_suffix()) {
                    Some(suffix) => matches!(suffix, Some("bool" | "int" | "float" | "null")),
                    None => style == ScalarStyle::Plain,
                };
                (Content::Scalar(if typed { scalar::resolve(&text) } else { text.into() }), anchor)
            }
            Event::SequenceStart(_, anchor, _) | Event::MappingStart(_, anchor, _) => {
                let mut parts = Vec::new();
                while let Some(part) = self.next_node(depth + 1)? {
                    (weight, height) = (weight + part.weight, height.max(part.height + 1));
                    parts.push(part.node);
                }
                (
                    if matches!(event, Event::SequenceStart(..)) { Content::List(parts) } else { mapping(&parts)? },
                    anchor,
                )
            }
            _ => return Ok(None),
        };
        let built = Built { node: Node { line, content: Arc::new(content) }, weight, height };
        if anchor != 0 {
            self.anchors.insert(anchor, built.clone());
        }
        Ok(Some(built))
    }

    fn follow(&mut self, anchor: usize, line: usize) -> Result<Built, Flaw> {
        let circular = || Flaw::new(line, "this alias is inside its own anchor", "write the value out");
        let mut built = self.anchors.get(&anchor).ok_or_else(circular)?.clone();
        self.aliased += built.weight;
        if self.aliased > MOST_ALIASED {
            let cause = format!("this file's aliases expand to more than {} MiB", MOST_ALIASED >> 20);
            return Err(Flaw::new(line, cause, "use fewer aliases, or split the file"));
        }
        built.node.line = line;
        Ok(built)
    }
}

fn usual_culprit(text: &str, line: usize, complaint: &str) -> Option<Flaw> {
    let text = text.trim_start_matches(' ');
    let (cause, remedy) = if text.starts_with('\t') && complaint.contains("tab") {
        ("this line is indented with a tab", "use spaces")
    } else if text.starts_with('\u{a0}') || text.contains(":\u{a0}") || text.starts_with("-\u{a0}") {
        ("this line has a no-break space, as text copied from a web page may", "type an ordinary space")
    } else if text.starts_with("```") {
        ("this line is a Markdown fence", "remove it")
    } else if text.trim_start().starts_with("//") {
        ("// starts no comment in YAML or JSON", "remove the line")
    } else {
        return None;
    };
    Some(Flaw::new(line, cause, remedy))
}

/// Makes a mapping from its names and values, which alternate.
fn mapping(parts: &[Node]) -> Result<Content, Flaw> {
    let (mut fields, mut repeated, mut written) = (BTreeMap::new(), Vec::new(), HashSet::new());
    for [key, value] in parts.as_chunks::<2>().0 {
        let name = match &*key.content {
            Content::Scalar(Value::String(name)) => name.clone(),
            Content::Scalar(other) => other.to_string(),
            _ => {
                let remedy = "put a value that starts with { or [ in quotes, and render a template first";
                return Err(Flaw::new(key.line, "a list or mapping stands where a field name should", remedy));
            }
        };
        if name == "<<" {
            for (name, field) in merged(value)? {
                // kubectl lets the merge win here, and other tools the field.
                repeated.extend(written.contains(name).then(|| (name.clone(), key.line)));
                fields.insert(name.clone(), field.clone());
            }
        } else {
            repeated.extend((!written.insert(name.clone())).then(|| (name.clone(), key.line)));
            fields.insert(name, Node { line: key.line, content: value.content.clone() });
        }
    }
    Ok(Content::Map { fields, repeated })
}

/// The fields that a merge key brings in. Of several mappings, the first wins.
fn merged(value: &Node) -> Result<BTreeMap<&String, &Node>, Flaw> {
    let sources = match &*value.content {
        Content::List(sources) => sources.as_slice(),
        _ => std::slice::from_ref(value),
    };
    let mut all = BTreeMap::new();
    for source in sources.iter().rev() {
        let Content::Map { fields, .. } = &*source.content else {
            return Err(Flaw::new(source.line, "<< can merge only mappings", "give it the alias of a mapping"));
        };
        all.extend(fields);
    }
    Ok(all)
}
