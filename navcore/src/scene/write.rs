//! From a scene to the text of its file.

use serde_json::{Map, Value};

use super::{Scene, VERSION};

impl Scene {
    /// The scene file, with a line to each element, so that two versions compare well.
    pub fn to_json(&self) -> String {
        let mut lines = vec![format!("  \"version\": {VERSION}")];
        if let Ok(Value::Object(fields)) = serde_json::to_value(self) {
            lines.extend(fields.iter().map(|(field, value)| match value {
                Value::Array(items) if items.first().is_some_and(|it| !it.is_number()) => {
                    let items: Vec<String> = items.iter().map(one_line).collect();
                    format!("  \"{field}\": [\n    {}\n  ]", items.join(",\n    "))
                }
                value => format!("  \"{field}\": {}", one_line(value)),
            }));
        }
        format!("{{\n{}\n}}\n", lines.join(",\n"))
    }
}

fn one_line(value: &Value) -> String {
    match value {
        Value::Array(items) => format!(
            "[{}]",
            items.iter().map(one_line).collect::<Vec<_>>().join(", ")
        ),
        Value::Object(fields) => format!("{{{}}}", kind_first(fields).join(", ")),
        Value::Number(number) => match number.to_string().as_str() {
            "-0.0" => "0".into(),
            text => text.strip_suffix(".0").unwrap_or(text).into(),
        },
        other => other.to_string(),
    }
}

fn kind_first(fields: &Map<String, Value>) -> Vec<String> {
    let mut fields: Vec<_> = fields.iter().collect();
    fields.sort_by_key(|(field, value)| !(*field == "kind" && value.is_string()));
    let written = |(field, value): (&String, &Value)| {
        format!("{}: {}", Value::from(field.as_str()), one_line(value))
    };
    fields.into_iter().map(written).collect()
}
