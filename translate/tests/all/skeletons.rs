//! Class diagrams to Java, and statecharts to outlines.

use diagrammar_core::Edit;
use diagrammar_testkit::{Form, Oracle};

use super::{compile_java, example, folder, labelled, text};

#[test]
fn a_class_has_its_members_and_those_that_it_owes() {
    let mut diagram = labelled(
        "class",
        "class:Base,Shop,Item interface:Open implements:Shop>Open inherits:Shop>Base composition:Shop>Item",
        &[
            ("Open", "Open\n--\n--\nhours(day: Day): int[*]"),
            (
                "Shop",
                "corner shop\n--\n- till count: int = 2\n+String name\n--\n#close(at: Time, String why)",
            ),
        ],
    );
    let mut owns = diagram.edge("Shop>Item").unwrap().clone();
    owns.to_label = "0..*".into();
    diagram.apply(&[Edit::put(owns)]).unwrap();
    assert_eq!(
        text(&diagram, "java"),
        "class Base {
}

class CornerShop extends Base implements Open {
    private int tillCount;
    public String name;
    java.util.List<Item> items;

    public java.util.List<Integer> hours(Day day) {
        throw new UnsupportedOperationException();
    }

    protected void close(Time at, String why) {
        throw new UnsupportedOperationException();
    }
}

class Item {
}

interface Open {
    java.util.List<Integer> hours(Day day);
}

class Day {}
class Time {}
"
    );
}

#[test]
fn skeletons_compile() {
    let awkward = labelled(
        "class",
        "package:p,q class:a/p,b/q,c,d,List interface:i,j,k enum:e
         inherits:a>b,a>c,j>i,k>i,k>j,k>j implements:a>k,a>j,e>i association:a>b,a>b,i>a,e>a dependency:p>q",
        &[
            ("p", "*/ \\u000a evil"),
            ("a", "Same\n--\nclass: int\nclass: long\n2nd\nm: Map<String, List<int>>\nx²: List~Same~\n--\nnotify()\nf(int, int)\nf(a: int, b: int)\nvoid g(String[] all)\ntoString()\nrun"),
            ("b", "Same\n--\n???\n--\nsize() int\nf(x: Set<int>): Foo<Bar>"),
            ("c", ""),
            ("d", "größe & 重さ\n--\n--\nnew(): bool"),
            ("i", "int\n--\nlimit: int\n--\n-run(): Float\nwait()"),
            ("e", "E\n--\nA, B\nA\nnull\n--\nnext(): E"),
        ],
    );
    let mut texts = vec![awkward, example("class-shapes"), example("class-shop")];
    for seed in 0..20 {
        let mut diagram =
            Oracle::of("class").unwrap().generate(Form::ALL[seed % 5], 40, seed as u64);
        // A cycle of inheritance is only a warning here, but an error in Java.
        let backward =
            diagram.edges().filter(|it| it.kind == "inherits" && it.from.node() <= it.to.node());
        let edits: Vec<Edit> = backward.map(|edge| Edit::Remove(edge.id.clone())).collect();
        diagram.apply(&edits).unwrap();
        texts.push(diagram);
    }
    let texts: Vec<String> = texts.iter().map(|diagram| text(diagram, "java")).collect();
    assert!(texts[0].contains("class Same extends Same2 implements K, J {"), "{}", texts[0]);
    compile_java(&folder("skeletons"), &texts);
}

#[test]
fn a_statechart_as_an_outline() {
    assert_eq!(
        text(&example("statechart-media-player"), "outline"),
        "start in Off

state Off
    on power, go to history h

state On
    on power, go to Off
    start in Stopped
    history h
    state Stopped
        on play, go to Playing
    state Playing
        entry / start motor
        on pause, go to Paused
    state Paused
        on play, go to Playing
        on stop, go to Stopped
"
    );
    for seed in 0..30 {
        let chart =
            Oracle::of("statechart").unwrap().generate(Form::ALL[seed % 5], 40, seed as u64);
        let lines = text(&chart, "outline").lines().filter(|line| !line.is_empty()).count();
        let nodes = chart.nodes().filter(|node| !matches!(&*node.kind, "initial" | "note")).count();
        assert_eq!(lines, nodes + chart.edges().count(), "{}", chart.to_json());
    }
}
