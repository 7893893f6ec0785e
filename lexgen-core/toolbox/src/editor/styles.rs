//! What each class looks like: on a terminal, on a page, and to a TextMate theme.

use std::fmt::Write;

/// A colour, as the parameter of an ANSI escape and in CSS for a light background.
#[derive(Clone, Copy)]
pub(super) struct Colour {
    pub(super) ansi: &'static str,
    css: &'static str,
}

const GREY: Colour = Colour { ansi: "90", css: "#656d76" };
const GREEN: Colour = Colour { ansi: "32", css: "#1a7431" };
const YELLOW: Colour = Colour { ansi: "33", css: "#8a5a00" };
const BLUE: Colour = Colour { ansi: "34", css: "#1a56a0" };
const MAGENTA: Colour = Colour { ansi: "35", css: "#8b2fa8" };
const CYAN: Colour = Colour { ansi: "36", css: "#0b6e75" };
/// Red and underlined.
pub(super) const ANSI_ERROR: &str = "4;31";

/// Most of a program is variables, so they keep the colour of the text.
pub(super) fn colour(class: &str) -> Option<Colour> {
    match class {
        "variable" | "parameter" | "property" => None,
        "comment" => Some(GREY),
        "string" | "regexp" => Some(GREEN),
        "number" | "enumMember" | "label" => Some(YELLOW),
        "keyword" | "modifier" => Some(MAGENTA),
        "operator" | "macro" | "decorator" => Some(CYAN),
        _ => Some(BLUE),
    }
}

/// The rules for the classes inside an element of the class `lexgen`.
pub(crate) fn css() -> String {
    let mut out = String::new();
    for class in lexgen_generator::interface::grammar::CLASSES {
        if let Some(colour) = colour(class) {
            _ = writeln!(out, ".lexgen .{class} {{ color: {}; }}", colour.css);
        }
    }
    out + ".lexgen span.error { text-decoration: underline wavy #b3261e; }\n"
}

/// The scope by which TextMate themes know a class. No two classes have the same.
pub(super) fn scope(class: &str) -> &'static str {
    match class {
        "namespace" => "entity.name.namespace",
        "type" => "entity.name.type",
        "class" => "entity.name.type.class",
        "enum" => "entity.name.type.enum",
        "interface" => "entity.name.type.interface",
        "struct" => "entity.name.type.struct",
        "typeParameter" => "entity.name.type.parameter",
        "parameter" => "variable.parameter",
        "property" => "variable.other.property",
        "enumMember" => "variable.other.enummember",
        "event" => "variable.other.event",
        "function" => "entity.name.function",
        "method" => "entity.name.function.member",
        "macro" => "entity.name.function.preprocessor",
        "keyword" => "keyword.control",
        "modifier" => "storage.modifier",
        "comment" => "comment",
        "string" => "string",
        "number" => "constant.numeric",
        "regexp" => "string.regexp",
        "operator" => "keyword.operator",
        "decorator" => "entity.name.function.decorator",
        "label" => "entity.name.label",
        _ => "variable.other.readwrite",
    }
}
