//! A YAML or JSON value that remembers the line of each of its parts.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::Value;

#[derive(Clone, Debug)]
pub struct Node {
    /// For the value of a field, the line of its name.
    pub line: usize,
    /// Shared between an anchor and its aliases.
    pub content: Arc<Content>,
}

#[derive(Debug)]
pub enum Content {
    Scalar(Value),
    List(Vec<Node>),
    Map {
        fields: BTreeMap<String, Node>,
        /// Names given more than once, each with the line of the repetition.
        repeated: Vec<(String, usize)>,
    },
}

impl Node {
    pub fn field(&self, name: &str) -> Option<&Self> {
        match &*self.content {
            Content::Map { fields, .. } => fields.get(name),
            _ => None,
        }
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        match &*self.field(name)?.content {
            Content::Scalar(value) => value.as_str(),
            _ => None,
        }
    }

    pub fn to_value(&self) -> Value {
        match &*self.content {
            Content::Scalar(value) => value.clone(),
            Content::List(items) => items.iter().map(Self::to_value).collect(),
            Content::Map { fields, .. } => fields.iter().map(|(name, field)| (name, field.to_value())).collect(),
        }
    }

    /// The line of the field at `path`, such as `spec.nodes[2].id`, or of its nearest ancestor that exists.
    pub fn line_of(&self, path: &str) -> usize {
        let step = match &*self.content {
            Content::Scalar(_) => None,
            Content::List(items) => path
                .strip_prefix('[')
                .and_then(|path| path.split_once(']'))
                .and_then(|(index, rest)| Some((items.get(index.parse::<usize>().ok()?)?, rest))),
            // A name may itself hold dots, so the longest that fits is taken.
            Content::Map { fields, .. } => fields.iter().rev().find_map(|(name, field)| {
                let rest = path.strip_prefix(name.as_str())?;
                (rest.is_empty() || rest.starts_with(['.', '['])).then_some((field, rest))
            }),
        };
        step.map_or(self.line, |(node, rest)| node.line_of(rest.strip_prefix('.').unwrap_or(rest)))
    }

    /// The path and line of each field that is given twice.
    pub fn repetitions(&self, path: &str) -> Vec<(String, usize)> {
        let child = |name: &str| keystead_crds::child_path(path, name);
        match &*self.content {
            Content::Scalar(_) => Vec::new(),
            Content::List(items) => items
                .iter()
                .enumerate()
                .flat_map(|(index, item)| item.repetitions(&format!("{path}[{index}]")))
                .collect(),
            Content::Map { fields, repeated } => {
                let deeper = fields.iter().flat_map(|(name, field)| field.repetitions(&child(name)));
                repeated.iter().map(|(name, line)| (child(name), *line)).chain(deeper).collect()
            }
        }
    }
}
