//! What the scene promises about outlines, labels and routes.

use diagrammar_core::{Diagram, Edge, Edit, End, Language, Node, Route, Symbol};
use diagrammar_scene::kurbo::{ParamCurveNearest, Point, Shape};
use diagrammar_scene::{Scene, from_canvas, node_frame};
use fastrand::Rng;

const SHAPES: [&str; 11] = [
    "rectangle",
    "rounded",
    "stadium",
    "ellipse",
    "circle",
    "diamond",
    "parallelogram",
    "rails",
    "folder",
    "page",
    "wedge",
];

/// A language with a kind named after each shape.
fn language() -> Language {
    let kinds = SHAPES
        .map(|shape| {
            format!("a-{shape}(AttachPoint) {{ kind {shape}; shape {shape}; size 96 64; }}")
        })
        .join("\n");
    let text = format!(
        "language shapes \"Shapes\" {{ }}
        relations {{ link(AttachPoint, AttachPoint); }}
        terminals {{ {kinds} line(AttachPoint:2) {{ edge; head arrow; }} }}
        non-terminals {{ Picture; }}
        rules {{ Picture -> a-rectangle(*); }}"
    );
    Language::load(&text, &|_| None).unwrap()
}

fn node(id: &str, kind: &str, x: f64, y: f64) -> Symbol {
    let mut node = Node::new(id, kind);
    node.position = Some(from_canvas(Point::new(x, y)));
    node.into()
}

fn edge(id: &str, from: &str, to: &str, route: Route) -> Symbol {
    let mut edge = Edge::new(id, "line", End::at(from), End::at(to));
    (edge.route, edge.label) = (Some(route), "label".into());
    edge.into()
}

fn draw(symbols: impl IntoIterator<Item = Symbol>) -> (Diagram, Scene) {
    let diagram = Diagram::from_symbols("shapes", symbols).unwrap();
    let scene = Scene::new(&diagram, &language());
    (diagram, scene)
}

#[test]
fn edges_meet_each_shape_on_its_outline() {
    for shape in SHAPES {
        for (x, y) in [(300.0, 0.0), (200.0, 170.0), (-40.0, -250.0), (-300.0, 90.0)] {
            for route in [Route::Straight, Route::Curved, Route::Orthogonal] {
                let (diagram, scene) = draw([
                    node("a", shape, 0.0, 0.0),
                    node("b", "rectangle", x, y),
                    edge("e", "a", "b", route),
                ]);
                let tail = scene.get("e").unwrap().track()[0];
                let outline = scene.figure(&diagram, "a").unwrap().strokes.remove(0).path;
                let off = outline
                    .segments()
                    .map(|segment| segment.nearest(tail, 1e-3).distance_sq)
                    .fold(f64::MAX, f64::min);
                assert!(
                    off.sqrt() < 0.5,
                    "{shape}, {route:?}, towards {x} {y}: {} off",
                    off.sqrt()
                );
            }
        }
    }
}

#[test]
fn a_node_grows_until_its_label_lies_inside_its_outline() {
    let language = language();
    for shape in SHAPES {
        for label in [
            "Is the customer known, and is the order paid for in full?",
            "Donaudampfschifffahrt",
            "一\n二\n三\n四\n五",
        ] {
            let mut node = Node::new("a", shape);
            node.label = label.into();
            let frame = node_frame(&node, &language);
            let (diagram, scene) = draw([node.into()]);
            let figure = scene.figure(&diagram, "a").unwrap();
            let text = &figure.texts[0];
            assert!(frame.contains_rect(text.frame), "{shape}: {label}");
            assert_eq!(text.lines.concat().replace(' ', ""), label.replace([' ', '\n'], ""));
            assert!(
                text.baselines().all(|(_, at)| figure.strokes[0].path.contains(at)),
                "{shape}: {label}"
            );
        }
    }
}

#[test]
fn a_right_angled_route_goes_around_the_nodes_in_its_way() {
    let nodes =
        (0..4).map(|row| node(&format!("n{row}"), "rectangle", 0.0, f64::from(row) * 120.0));
    let (_, scene) = draw(nodes.chain([edge("e", "n3", "n0", Route::Orthogonal)]));
    let route = scene.get("e").unwrap();
    assert!(route.track().windows(2).all(|pair| pair[0].x == pair[1].x || pair[0].y == pair[1].y));
    for id in ["n1", "n2"] {
        let frame = scene.get(id).unwrap().frame();
        let points = route
            .track()
            .windows(2)
            .flat_map(|pair| (0..50).map(|step| pair[0].lerp(pair[1], f64::from(step) / 50.0)));
        assert!(!points.into_iter().any(|point| frame.contains(point)));
    }
}

#[test]
fn parallel_edges_and_self_loops_keep_their_labels_apart() {
    for (x, y) in [(320.0, 0.0), (0.0, 260.0)] {
        for (to, count) in [("b", 2), ("b", 5), ("a", 5)] {
            let ends = |index: usize| if index.is_multiple_of(2) { ("a", to) } else { (to, "a") };
            let edges = (0..count).map(|index| {
                edge(&format!("e{index}"), ends(index).0, ends(index).1, Route::Straight)
            });
            let (_, scene) = draw(
                [node("a", "circle", 0.0, 0.0), node("b", "circle", x, y)].into_iter().chain(edges),
            );
            let labels: Vec<_> =
                scene.all().filter(|placed| placed.is_edge()).map(|edge| edge.frame()).collect();
            for (index, label) in labels.iter().enumerate() {
                assert!(
                    !labels[..index].iter().any(|other| other.overlaps(*label)),
                    "{count} edges to {to} at {x} {y}"
                );
            }
        }
    }
}

#[test]
fn a_loose_end_stops_short_of_a_ring() {
    let end = Point::new(200.0, 32.0);
    let loose = Edge::new("e", "line", End::at("a"), End::Loose(from_canvas(end)));
    let (diagram, scene) =
        draw([node("a", "rectangle", 0.0, 0.0), node("b", "rectangle", 200.0, 0.0), loose.into()]);
    let mut strokes = scene.figure(&diagram, "e").unwrap().strokes;
    assert!(strokes.pop().unwrap().path.contains(end));
    assert!(strokes.iter().all(|stroke| stroke.path.bounding_box().x1 < end.x - 8.0));
}

#[test]
fn absurd_places_and_sizes_give_finite_figures() {
    for value in [0.0, -1e300, 1e300] {
        let mut odd = Node::new("b", "stadium");
        (odd.position, odd.width, odd.height) =
            (Some(from_canvas(Point::new(value, value))), Some(value), Some(value));
        let routes = [Route::Straight, Route::Curved, Route::Orthogonal]
            .map(|route| edge(&format!("{route:?}"), "a", "b", route));
        let (diagram, scene) =
            draw([node("a", "ellipse", 0.0, 0.0), odd.into()].into_iter().chain(routes));
        assert!(
            scene
                .figures(&diagram)
                .iter()
                .flat_map(|figure| &figure.strokes)
                .all(|stroke| stroke.path.is_finite())
        );
    }
}

fn random_edit(diagram: &Diagram, random: &mut Rng) -> Edit {
    let mut name = |prefix: &str, count: u8| format!("{prefix}{}", random.u8(..count));
    let (a, b, line) = (name("n", 8), name("n", 8), name("e", 24));
    match random.u8(..10) {
        0..4 => {
            let at = |random: &mut Rng| f64::from(random.u8(..6)) * 130.0;
            let Symbol::Node(mut node) =
                node(&a, SHAPES[random.usize(..SHAPES.len())], at(random), at(random))
            else {
                unreachable!()
            };
            (node.parent, node.label) = (Some(b).filter(|_| random.u8(..5) == 0), a);
            Edit::put(node)
        }
        4..8 => Edit::Put(edge(
            &line,
            &a,
            &b,
            if random.u8(..3) == 0 { Route::Straight } else { Route::Orthogonal },
        )),
        _ => Edit::Remove(if diagram.get(&line).is_some() { line } else { a }),
    }
}

#[test]
fn an_updated_scene_equals_a_new_one() {
    let language = language();
    for seed in 0..8 {
        let mut random = Rng::with_seed(seed);
        let mut diagram = Diagram::new("shapes");
        let mut scene = Scene::new(&diagram, &language);
        for step in 0..100 {
            let edit = random_edit(&diagram, &mut random);
            let id = match &edit {
                Edit::Put(symbol) => symbol.id().to_owned(),
                Edit::Remove(id) => id.clone(),
                _ => unreachable!(),
            };
            if diagram.apply(&[edit]).is_ok() {
                scene.update(&diagram, &[&id]);
                let fresh = Scene::new(&diagram, &language);
                assert_eq!(
                    scene.within(fresh.bounds().unwrap_or_default()).count(),
                    diagram.len(),
                    "seed {seed}, step {step}"
                );
                for id in fresh.all().map(|placed| placed.id()) {
                    assert_eq!(
                        scene.figure(&diagram, id),
                        fresh.figure(&diagram, id),
                        "seed {seed}, step {step}"
                    );
                }
            }
        }
    }
}

#[test]
fn an_end_on_a_lifeline_is_level_with_its_waypoint() {
    let text = "relations { link(AttachPoint, AttachPoint); }
        terminals { life(AttachPoint) { ends down; size 8 400; } line(AttachPoint:2) { edge; } }
        non-terminals { Chart; } rules { Chart -> life(*); }";
    let mut message = Edge::new("m", "line", End::at("a"), End::at("b"));
    message.waypoints = vec![from_canvas(Point::new(100.0, 50.0))];
    let symbols = [node("a", "life", 0.0, 0.0), node("b", "life", 200.0, 0.0), message.into()];
    let diagram = Diagram::from_symbols("custom", symbols).unwrap();
    let scene = Scene::new(&diagram, &Language::load(text, &|_| None).unwrap());
    assert_eq!(scene.get("m").unwrap().track(), [8.0, 100.0, 200.0].map(|x| Point::new(x, 50.0)));
}
