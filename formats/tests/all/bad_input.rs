//! Encodings, syntax errors and limits.

use base64::Engine as _;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use diagrammar_core::limits;
use diagrammar_formats::{OpenOptions, open, open_own};
use miniz_oxide::deflate::{compress_to_vec, compress_to_vec_zlib};

use crate::support::{opened, options, refusal, sample, samples};

#[test]
fn every_way_of_saving_gives_the_same_diagram() {
    for text in samples() {
        let units = |text: &str| text.encode_utf16().collect::<Vec<u16>>();
        let marked = format!("\u{feff}{text}");
        let variants: [Vec<u8>; 9] = [
            marked.clone().into(),
            units(&marked).into_iter().flat_map(u16::to_le_bytes).collect(),
            units(&marked).into_iter().flat_map(u16::to_be_bytes).collect(),
            units(&text).into_iter().flat_map(u16::to_le_bytes).collect(),
            marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
            encoding_rs::WINDOWS_1252.encode(&text).0.into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            format!("\n \n{text}\n\n\u{1a}").into(),
        ];
        let clean = opened(&text).diagram;
        for (index, bytes) in variants.iter().enumerate() {
            assert_eq!(
                open(bytes, &OpenOptions::default()).unwrap().diagram,
                clean,
                "variant {index}"
            );
        }
    }
}

#[test]
fn a_declared_code_page_is_used_and_any_other_is_detected_and_said() {
    for (encoding, label) in [
        (encoding_rs::WINDOWS_1251, "Заказ оплачен"),
        (encoding_rs::WINDOWS_1250, "Příliš žluťoučký kůň úpěl ďábelské ódy"),
        (encoding_rs::WINDOWS_1252, "Größe prüfen, déjà reçu à l’hôtel, señal única, œuvre"),
        (encoding_rs::SHIFT_JIS, "注文を表示する"),
        (encoding_rs::GBK, "订单已经支付完成"),
    ] {
        let net = format!(
            "<pnml><net><place id='p'><name><text>{label}</text></name></place></net></pnml>"
        );
        let declared = format!("<?xml version='1.0' encoding='{}'?>{net}", encoding.name());
        for (text, notes) in [(declared, 0), (net, 1)] {
            let opened = open(&encoding.encode(&text).0, &OpenOptions::default()).unwrap();
            assert_eq!(opened.diagram.node("p").unwrap().label, label);
            assert_eq!(
                opened.notes.iter().filter(|note| note.contains(encoding.name())).count(),
                notes
            );
        }
    }
}

#[test]
fn a_stray_byte_does_not_spoil_the_rest() {
    let bytes = ["graph TD\n a[déjà été] --> b[caf".as_bytes(), b"\xE9]"].concat();
    let opened = open(&bytes, &OpenOptions::default()).unwrap();
    assert_eq!(["a", "b"].map(|id| &*opened.diagram.node(id).unwrap().label), ["déjà été", "café"]);
    assert!(opened.notes[0].starts_with("Line 2 is not UTF-8"));
}

#[test]
fn text_that_was_copied_with_its_fences_opens() {
    for text in samples().into_iter().filter(|text| !text.contains("```")) {
        assert_eq!(opened(&format!("```text\n{text}```\n")).diagram, opened(&text).diagram);
    }
}

#[test]
fn a_refusal_names_its_line_and_its_cause() {
    for (text, start, part) in [
        ("\n\ngraph TD\n a[x (y)] --> b", "Line 4", "double quotes"),
        ("graph TD\n a[open\n b --> c", "Line 2", "not closed"),
        ("graph TD\n a -> b", "Line 2", "expected a link"),
        ("graph TD\n a -->\n", "Line 2", "no node"),
        ("graph TD\n subgraph s\n a", "Line 2", "no \"end\""),
        ("---\ntitle: t\n---\nstateDiagram\n a -> b", "Line 5", "not a statement"),
        ("stateDiagram\n state a {\n b", "Line 2", "not closed"),
        ("classDiagram\n A\n A => B", "Line 3", "not a statement"),
        ("%% note\nsequenceDiagram\n a->>b: hi", "Line 2", "\"sequenceDiagram\""),
        ("# Title\n\n```mermaid\ngraph TD\n a -> b\n```", "Line 5", "expected a link"),
        ("digraph {\n a -- b\n}", "Line 2", "expected \"->\""),
        ("digraph {\n a [label=\"x]\n}", "Line 2", "string is not closed"),
        ("digraph {\n a -> b", "Line 2", "end of the file"),
        ("\n<scxml>\n<state id='a'>\n</scxml>", "Line 4", "XML"),
        (
            "<scxml>\n<state id='a'><transition target='b'/></state></scxml>",
            "Line 2",
            "no state \"b\"",
        ),
        ("<pnml><net>\n<arc source='a' target='b'/></net></pnml>", "Line 2", "\"a\""),
        (
            "<structure><type>fa</type>\n<transition><from>3</from></transition></structure>",
            "Line 2",
            "\"3\"",
        ),
        ("<structure><type>pda</type></structure>", "This", "pushdown automaton"),
        ("<structure><type>turing</type></structure>", "This", "Turing machine"),
        (
            "<structure type='editor_panel'><structure type='pda'/></structure>",
            "This",
            "pushdown automaton",
        ),
        ("<mxfile>\n<diagram>AAAA</diagram></mxfile>", "Line 2", "damaged"),
        ("<svg/>", "This", "only a picture"),
        ("<html/>", "Line 1", "\"html\""),
        ("{\"detail\": {\"diagrams\": [{\"cells\": [\n{\"id\": 3}]}]}}", "Line 2", "threat model"),
        (
            "{\"diagrammar\": 1, \"language\": \"dfd\",\n\"nodes\": [{\"id\": \"a\", \"kind\": \"blob\"}]}",
            "Line 2",
            "\"blob\"",
        ),
        ("{\"diagrammar\": 1, \"language\": \"latin\"}", "There", "\"latin\""),
        ("{\"name\": \"a package\"}", "This", "not a diagram file"),
        ("Dear all,", "This", "no format"),
        (" \n", "The", "empty"),
        ("PK\u{3}\u{4}\0\0x", "This", "binary"),
    ] {
        let message = refusal(text);
        assert!(message.starts_with(start) && message.contains(part), "{text}: {message}");
    }
}

#[test]
fn a_missing_page_is_refused_with_those_that_exist() {
    let message = |name: &str| {
        open(sample(name).as_bytes(), &options(None, Some("3"))).unwrap_err().to_string()
    };
    assert!(message("door.drawio").ends_with("1 \"Key\", 2 \"Door\"."));
    assert!(message("turnstile.gv").ends_with("only one."));
}

#[test]
fn the_light_reader_leaves_other_formats_alone() {
    let is_own = |name: &str| open_own(sample(name).as_bytes()).unwrap().is_some();
    assert!(is_own("version-1.diagram.json") && is_own("version-1.link.txt"));
    assert!(!is_own("mail.v2.json") && !is_own("door.drawio") && !is_own("guide.md"));
}

#[test]
fn nesting_is_limited_in_every_format() {
    let nestings: [fn(usize) -> String; 6] = [
        |depth| format!("digraph {{ {} a {} }}", "{".repeat(depth), "}".repeat(depth)),
        |depth| format!("graph TD\n{}a\n{}", "subgraph\n".repeat(depth), "end\n".repeat(depth)),
        |depth| {
            format!(
                "stateDiagram\n{}{}",
                (0..depth).map(|at| format!("state s{at} {{\n")).collect::<String>(),
                "}\n".repeat(depth)
            )
        },
        |depth| format!("classDiagram\nnamespace {}z {{ }}", "a.".repeat(depth)),
        |depth| format!("<scxml>{}{}</scxml>", "<state>".repeat(depth), "</state>".repeat(depth)),
        |depth| {
            format!(
                "{{\"detail\": {{\"diagrams\": [{{}}]}}, \"x\": {}{}}}",
                "[".repeat(depth),
                "]".repeat(depth)
            )
        },
    ];
    for nested in nestings {
        opened(&nested(limits::NESTING - 2));
        for depth in [limits::NESTING + 2, 50_000] {
            assert!(refusal(nested(depth)).contains("limit of 200 deep"), "{}", nested(1));
        }
    }
}

#[test]
fn a_short_file_cannot_ask_for_too_much() {
    let names = |prefix: &str, count: usize, gap: &str| {
        (0..count).map(|at| format!("{prefix}{at}")).collect::<Vec<_>>().join(gap)
    };
    let long = "x".repeat(100_000);
    let laughs: String = (1..10)
        .map(|at| format!("<!ENTITY e{at} \"{}\">", format!("&e{};", at - 1).repeat(10)))
        .collect();
    for (text, limit) in [
        (
            format!(
                "digraph {{ {{{}}} -> {{{}}} }}",
                names("a", 5_000, " "),
                names("b", 5_000, " ")
            ),
            "250000 symbols",
        ),
        (
            format!("graph TD\n{} --> {}", names("a", 5_000, " & "), names("b", 5_000, " & ")),
            "250000 symbols",
        ),
        (format!("digraph {{ node [label={long}] {} }}", names("a", 5_000, " ")), "64 MiB"),
        (format!("graph TD\na -->|{long}| {}", names("b", 5_000, " & ")), "64 MiB"),
        (format!("graph TD\n{long} --> {}", names("b", 5_000, " & ")), "64 MiB"),
        (format!("<!DOCTYPE x [<!ENTITY e0 \"ha\">{laughs}]><scxml name=\"&e9;\"/>"), "64 MiB"),
        (
            format!("<!DOCTYPE x [<!ENTITY e \"{long}\">]><scxml>{}</scxml>", "&e;".repeat(5_000)),
            "64 MiB",
        ),
        (format!("<scxml {}=''/>", names("a", 5_000, "='' ")), "256 attributes"),
        (format!("<scxml><!--{}--></scxml>", "<".repeat(5_000_000)), "2000000 elements"),
        (format!("classDiagram\nclass A {{\n{}}}", "x\n".repeat(4_000_000)), "4000000 lines"),
    ] {
        let message = refusal(&text);
        assert!(message.contains(&format!("limit of {limit}")), "{}: {message}", &text[..40]);
    }
}

#[test]
fn inflating_is_capped() {
    let blank = vec![b' '; limits::FILE_BYTES + 1];
    let link = format!("z1:{}", URL_SAFE_NO_PAD.encode(compress_to_vec_zlib(&blank, 1)));
    let page = format!(
        "<mxfile><diagram>{}</diagram></mxfile>",
        STANDARD.encode(compress_to_vec(&blank, 1))
    );
    for bytes in [link.into_bytes(), page.into_bytes(), blank] {
        assert!(refusal(bytes).contains("limit of 64 MiB"));
    }
}

#[test]
fn an_external_entity_is_not_fetched() {
    let text = "<!DOCTYPE x [<!ENTITY e SYSTEM \"other.xml\">]><pnml><net>&e;</net></pnml>";
    assert!(refusal(text).contains("entity"));
}
