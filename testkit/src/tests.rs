use crate::{Fault, Form, ORACLES, Oracle, Rng, sketch};

#[test]
fn generated_diagrams_are_valid_and_about_the_size_asked_for() {
    for oracle in ORACLES {
        for form in Form::ALL {
            for (seed, size) in (0..).zip((1..40).chain([2_000])) {
                let diagram = oracle.generate(form, size, seed);
                assert!(oracle.accepts(&diagram), "{} {form:?} {size}", oracle.name);
                let off = diagram.len().abs_diff(size);
                assert!(off <= 12 + size / 8, "{} {form:?} {size}: {}", oracle.name, diagram.len());
            }
        }
    }
}

#[test]
fn nearly_valid_diagrams_fall_on_both_sides() {
    for oracle in ORACLES {
        let valid = (0..400).filter(|&seed| oracle.accepts(&oracle.nearly_valid(20, seed))).count();
        assert!((80..=380).contains(&valid), "{}: {valid}", oracle.name);
    }
}

#[test]
fn a_loose_end_breaks_every_language_and_names_its_edge() {
    for oracle in ORACLES.iter().filter(|oracle| !oracle.edges.is_empty()) {
        let diagram = oracle.generate(Form::Random, 50, 1);
        let mutation =
            oracle.break_with(&diagram, Fault::LooseEnd, &mut Rng::with_seed(1)).unwrap();
        let edge = diagram.edge(&mutation.symbol).unwrap();
        assert!(mutation.neighbours.iter().any(|id| Some(&**id) == edge.from.node()));
    }
}

#[test]
fn the_structured_predicate_tells_loops_from_jumps() {
    let accepts = |arrows: &str| {
        let diagram = sketch("", &format!("start:s end:e action:a,b decision:c,d arrow:{arrows}"));
        Oracle::of("structured-flowchart").unwrap().accepts(&diagram)
    };
    assert!(accepts("s>a,a>c,c>a,c>b,b>d,d>a,d>e"), "two do-whiles with one entry");
    assert!(accepts("s>c,c>a,a>c,c>b,b>d,d>c,d>e"), "a while opens a do-while");
    assert!(accepts("s>c,c>d,d>a,d>b,a>e,b>e,c>e"), "nested ifs");
    assert!(!accepts("s>c,c>d,c>b,d>a,a>b,b>d,d>e"), "a jump into a loop");
    assert!(!accepts("s>c,c>a,a>d,d>e,d>b,b>c,c>e"), "a break");
    assert!(!accepts("s>a,a>c,c>b,c>b,b>d,d>a,d>e"), "two empty branches");
}
