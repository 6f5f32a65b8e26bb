//! Flowcharts to box diagrams, and back.

use diagrammar_catalog::language_of;
use diagrammar_core::{Diagram, Session, Verdict};
use diagrammar_scene::kurbo::Rect;
use diagrammar_scene::{Scene, node_frame};
use diagrammar_testkit::{Form, Oracle};
use diagrammar_translate::translate;

use super::{absolute_value, random_chart, relabel, text};

/// Checks that the result's own grammar and its independent predicate accept it, once saved.
#[track_caller]
fn redraw(diagram: &Diagram, target: &str) -> Diagram {
    let result = Diagram::from_json(&text(diagram, target)).unwrap();
    assert_eq!(result.language(), target);
    assert!(Oracle::of(target).unwrap().accepts(&result), "{}", result.to_json());
    let session = Session::new(language_of(&result).unwrap(), result.clone()).unwrap();
    assert_eq!((session.verdict(), session.problems()), (Verdict::Accepted, &[][..]));
    result
}

#[test]
fn flowchart_to_boxes_and_back_is_the_same_program() {
    for seed in 0..120 {
        let chart = random_chart(seed);
        let boxes = redraw(&chart, "nassi-shneiderman");
        let back = redraw(&boxes, "structured-flowchart");
        let target = ["python", "java", "pascal"][seed as usize % 3];
        assert_eq!(text(&boxes, target), text(&chart, target));
        assert_eq!(text(&back, target), text(&chart, target));
    }
}

#[test]
fn boxes_to_flowchart_and_back_is_the_same_program() {
    for seed in 0..40 {
        let mut boxes =
            Oracle::of("nassi-shneiderman").unwrap().generate(Form::ALL[seed % 5], 25, seed as u64);
        let ids: Vec<String> = boxes.nodes().map(|node| node.id.clone()).collect();
        for (number, id) in ids.iter().enumerate() {
            let labels =
                ["", "no", "until x", "while until y", "While z", "until", "whiled", "é ✓"];
            relabel(&mut boxes, id, labels[(number * 3 + seed) % labels.len()]);
        }
        let chart = redraw(&boxes, "structured-flowchart");
        assert_eq!(text(&chart, "java"), text(&boxes, "java"));
        assert_eq!(text(&redraw(&chart, "nassi-shneiderman"), "java"), text(&boxes, "java"));
    }
}

/// Tuovinen's figures 7.2 and 7.12.
#[test]
fn the_absolute_value_flowchart_becomes_a_box_diagram() {
    let boxes = redraw(&absolute_value(), "nassi-shneiderman");
    let name = |id: Option<&str>| id.map_or("", |id| &boxes.node(id).unwrap().label);
    let listed = boxes
        .nodes()
        .map(|it| format!("{} {:?} in {:?}", it.kind, it.label, name(it.parent.as_deref())));
    assert_eq!(
        listed.collect::<Vec<_>>(),
        [
            r#"statement "read(x)" in """#,
            r#"if "x<0" in """#,
            r#"branch "yes" in "x<0""#,
            r#"statement "x := -x" in "yes""#,
            r#"branch "no" in "x<0""#,
            r#"statement "print(x)" in """#,
        ]
    );
    let language = language_of(&boxes).unwrap();
    let frames: Vec<Rect> = boxes.nodes().map(|node| node_frame(node, &language)).collect();
    let [read, test, yes, flip, no, print] = frames[..] else { panic!() };
    // His relations `onTop`, `equalWidth`, `toTheLeft` and `inside`.
    assert_eq!([read.y1, test.y1], [test.y0, print.y0]);
    assert_eq!([read.width(), print.width()], [test.width(); 2]);
    assert_eq!([yes.x0, yes.x1, no.x1, yes.y1, no.y1], [test.x0, no.x0, test.x1, test.y1, test.y1]);
    assert_eq!(yes.union(flip), yes);
    assert_eq!(boxes.node("flip").unwrap().label, "x := -x");
}

#[test]
fn labels_fit_their_boxes_and_nothing_overlaps() {
    let long = "total = total + the weight of the next parcel on the belt, rounded up ".repeat(3);
    for seed in 0..30 {
        let mut chart = random_chart(seed);
        let ids: Vec<String> = chart.nodes().map(|node| node.id.clone()).collect();
        for (number, id) in ids.iter().enumerate() {
            relabel(
                &mut chart,
                id,
                ["x", &long[..40], &long, "one\ntwo\nthree", "注文を受ける"][number % 5],
            );
        }
        let boxes = redraw(&chart, "nassi-shneiderman");
        for diagram in [redraw(&boxes, "structured-flowchart"), boxes] {
            let language = language_of(&diagram).unwrap();
            let scene = Scene::new(&diagram, &language);
            for node in diagram.nodes() {
                let frame = node_frame(node, &language);
                let texts = scene.figure(&diagram, &node.id).unwrap().texts;
                assert!(texts.iter().all(|text| frame.union(text.frame) == frame), "{node:?}");
                for other in diagram.nodes().filter(|other| other.id != node.id) {
                    let overlaps =
                        |rect: Rect| node_frame(other, &language).intersect(rect).area() > 0.0;
                    assert!(other.parent != node.parent || !overlaps(frame));
                    assert!(
                        other.parent.as_ref() != Some(&node.id)
                            || !texts.iter().any(|it| overlaps(it.frame))
                    );
                }
            }
        }
    }
}

#[test]
fn no_arrow_crosses_another_and_answers_stand_by_their_decisions() {
    for seed in 0..60 {
        let boxes = translate(&random_chart(seed), "nassi-shneiderman").unwrap().diagram.unwrap();
        let chart = redraw(&boxes, "structured-flowchart");
        let language = language_of(&chart).unwrap();
        let centre =
            |id: Option<&str>| node_frame(chart.node(id.unwrap()).unwrap(), &language).center();
        let (scene, mut stretches) = (Scene::new(&chart, &language), Vec::new());
        for edge in chart.edges() {
            let tail = node_frame(chart.node(edge.from.node().unwrap()).unwrap(), &language);
            let labels = scene.figure(&chart, &edge.id).unwrap().texts;
            assert!(labels.iter().all(|it| it.frame.overlaps(tail.inflate(24.0, 24.0))));
            let corners = edge.waypoints.iter().map(|&point| diagrammar_scene::to_canvas(point));
            let path: Vec<_> = [centre(edge.from.node())]
                .into_iter()
                .chain(corners)
                .chain([centre(edge.to.node())])
                .collect();
            stretches.extend(path.windows(2).map(|pair| Rect::from_points(pair[0], pair[1])));
        }
        for a in &stretches {
            assert_eq!(a.area(), 0.0, "seed {seed}");
            assert!(
                !stretches.iter().any(|b| a.x0 < b.x0 && b.x1 < a.x1 && b.y0 < a.y0 && a.y1 < b.y1),
                "seed {seed}"
            );
        }
    }
}
