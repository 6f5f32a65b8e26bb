//! Traces worked out from the SCXML recommendation. Section numbers are its own.

use diagrammar_catalog::language_of;
use diagrammar_core::{Diagram, Session, Severity};
use diagrammar_run::{Halt, Happening, Statechart};

use crate::diagram;

pub(crate) fn scxml(body: &str) -> Diagram {
    diagram(&format!("<scxml>{body}</scxml>"))
}

/// What starting does, and then each event: `+` enters, `-` leaves, `!` acts. A guard holds
/// if it begins with `yes`.
pub(crate) fn trace(diagram: &Diagram, events: &[&str]) -> Vec<String> {
    let mut guards = |guard: &str| Some(guard.starts_with("yes"));
    let word = |happening: Happening| match happening {
        Happening::Entered(id) => Some(format!("+{id}")),
        Happening::Exited(id) => Some(format!("-{id}")),
        Happening::Action(text) => Some(format!("!{text}")),
        _ => None,
    };
    let line = |happenings: Vec<Happening>| {
        let words = happenings.into_iter().filter_map(word).filter(|word| !word.contains('('));
        words.collect::<Vec<_>>().join(" ")
    };
    let (mut machine, first) = Statechart::start(diagram, &mut guards).unwrap();
    let rest = events.iter().map(|event| line(machine.send(event, &mut guards).unwrap()));
    [line(first)].into_iter().chain(rest).collect()
}

/// 3.13: states are left innermost first, then the transition acts, then states are entered.
#[test]
fn exits_then_actions_then_entries() {
    let chart = scxml(
        r#"
        <state id="top">
          <state id="a"><onexit><log label="bye"/></onexit>
            <state id="a1"/><transition event="go" target="b2"><log label="mid"/></transition></state>
          <state id="b"><onentry><log label="hi"/></onentry><state id="b1"/><state id="b2"/>
            <transition event="again" target="b"/></state>
        </state>"#,
    );
    assert_eq!(
        trace(&chart, &["go", "unheard", "again"]),
        ["+top +a +a1", "-a1 -a !bye !mid +b !hi +b2", "", "-b2 -b +b !hi +b1"]
    );
}

/// The example of 3.1.5: the state around both ends is neither left nor entered. An external
/// transition into its own source does leave that.
#[test]
fn the_recommendations_example_of_transitions_between_levels() {
    let chart = |target: &str| {
        scxml(&format!(
            r#"<state id="S" initial="s1">
              <state id="s1" initial="s11"><state id="s11"/>
                <transition event="e" target="{target}"><log label="executing"/></transition></state>
              <state id="s2" initial="s21"><state id="s21"/></state></state>"#
        ))
    };
    assert_eq!(trace(&chart("s21"), &["e"])[1], "-s11 -s1 !executing +s2 +s21");
    assert_eq!(trace(&chart("s11"), &["e"])[1], "-s11 -s1 !executing +s1 +s11");
}

/// Appendix D, `exitInterpreter`: a final state at the top is left too, and raised events are dropped.
#[test]
fn finishing_does_the_final_states_exit_actions() {
    let chart = scxml(
        r#"<state id="a"><transition event="e" target="end"><raise event="late"/></transition></state>
        <final id="end"><onentry><log label="in"/></onentry><onexit><log label="out"/></onexit></final>"#,
    );
    assert_eq!(trace(&chart, &["e", "e"])[1..], ["-a !raise late +end !in !out", ""]);
}

/// Appendix D, `isInFinalState`: a parallel state within another counts as done when its regions are.
#[test]
fn a_parallel_state_within_another_can_be_done() {
    let chart = scxml(
        r#"<parallel id="p"><transition event="done.state.p" target="after"/>
          <parallel id="q">
            <state id="l"><state id="l1"><transition event="e" target="l2"/></state><final id="l2"/></state>
            <state id="m"><final id="m1"/></state></parallel>
          <state id="r"><state id="r1"><transition event="f" target="r2"/></state><final id="r2"/></state>
        </parallel><state id="after"/>"#,
    );
    assert_eq!(trace(&chart, &["f"])[1], "-r1 +r2");
    assert!(trace(&chart, &["e", "f"])[2].ends_with("-p +after"));
}

/// 3.13: the innermost state's transitions come first, in the document's order.
#[test]
fn inner_and_earlier_transitions_win() {
    let chart = scxml(
        r#"
        <state id="outer"><transition event="e" target="far"/>
          <state id="a"><transition event="e" cond="no" target="far"/><transition event="e" cond="yes" target="b"/>
            <transition event="e" target="far"/></state>
          <state id="b"/></state>
        <state id="far"/>"#,
    );
    assert_eq!(trace(&chart, &["e", "e"]), ["+outer +a", "-a +b", "-b -outer +far"]);
}

/// 3.12.1: a descriptor matches whole tokens from the start of a name.
#[test]
fn events_match_by_prefix() {
    let chart = scxml(
        r#"<state id="s">
        <transition event="door.open bell"><log label="one"/></transition>
        <transition event="door.*"><log label="two"/></transition>
        <transition event="*"><log label="any"/></transition></state>"#,
    );
    assert_eq!(
        trace(&chart, &["door.open.wide", "bell", "door", "doorway"]),
        ["+s", "!one", "!one", "!two", "!any"]
    );
}

/// 3.4 and 3.7: regions step together, and the parallel state is done when all are.
#[test]
fn regions_step_together_and_finish_together() {
    let chart = scxml(
        r#"
        <parallel id="p"><transition event="done.state.p" target="after"/>
          <state id="l"><state id="l1"><transition event="e" target="l2"/></state><final id="l2"/></state>
          <state id="r"><state id="r1"><transition event="e" target="r2"/></state>
            <state id="r2"><transition event="f" target="r3"/></state><final id="r3"/></state>
        </parallel><state id="after"/>"#,
    );
    assert_eq!(
        trace(&chart, &["e", "f"]),
        ["+p +l +l1 +r +r1", "-r1 -l1 +l2 +r2", "-r2 +r3 -r3 -r -l2 -l -p +after"]
    );
}

/// 3.13: of two transitions that leave the same state, a descendant's wins, and else the earlier.
#[test]
fn conflicts_between_regions() {
    let chart = |left: &str| {
        scxml(&format!(
            r#"
            <parallel id="p"><transition event="e" target="x"/>
              <state id="l"><state id="l1">{left}</state></state>
              <state id="r"><state id="r1"><transition event="e" target="r2"/></state><state id="r2"/></state>
            </parallel><state id="x"/><state id="y"/>"#
        ))
    };
    assert_eq!(trace(&chart(""), &["e"])[1], "-r1 +r2");
    assert_eq!(
        trace(&chart(r#"<transition event="e" target="y"/>"#), &["e"])[1],
        "-r1 -r -l1 -l -p +y"
    );
}

/// 3.10: a history gives its default first, and later what was active, to one level or to all.
#[test]
fn shallow_and_deep_history() {
    let chart = |depth: &str| {
        scxml(&format!(
            r#"
            <state id="out"><transition event="in" target="h"/></state>
            <state id="s"><transition event="out" target="out"/>
              <history id="h" type="{depth}"><transition target="b"><log label="first"/></transition></history>
              <state id="a"/>
              <state id="b"><state id="b1"><transition event="next" target="b2"/></state><state id="b2"/></state>
            </state>"#
        ))
    };
    let events = ["in", "next", "out", "in"];
    assert_eq!(
        trace(&chart("shallow"), &events)[1..],
        ["-out +s !first +b +b1", "-b1 +b2", "-b2 -b -s +out", "-out +s +b +b1"]
    );
    assert_eq!(trace(&chart("deep"), &events)[4], "-out +s +b +b2");
}

/// 3.10: the deep history of a parallel state remembers every region.
#[test]
fn the_history_of_a_parallel_state() {
    let chart = scxml(
        r#"
        <parallel id="p"><history id="h" type="deep"/><transition event="out" target="away"/>
          <state id="l"><state id="l1"><transition event="e" target="l2"/></state><state id="l2"/></state>
          <state id="r"><state id="r1"><transition event="e" target="r2"/></state><state id="r2"/></state>
        </parallel>
        <state id="away"><transition event="in" target="h"/></state>"#,
    );
    assert_eq!(trace(&chart, &["e", "out", "in"])[3], "-away +p +l +l2 +r +r2");
}

/// Appendix D: eventless transitions come before raised events, which come in order.
#[test]
fn eventless_transitions_then_raised_events() {
    let chart = scxml(
        r#"
        <state id="a"><onentry><raise event="one"/><raise event="two"/></onentry>
          <transition event="one" target="wrong"/><transition target="b"/></state>
        <state id="b"><transition event="two" target="wrong"/><transition event="one" target="c"/></state>
        <state id="c"><transition event="two" target="end"/></state>
        <state id="wrong"/><final id="end"/>"#,
    );
    assert_eq!(trace(&chart, &["one"]), ["+a !raise one !raise two -a +b -b +c -c +end", ""]);
    assert!(Statechart::start(&chart, &mut |_| None).unwrap().0.is_finished());
}

/// 3.11: several targets are entered together, and other regions by default.
#[test]
fn a_transition_with_several_targets() {
    let chart = scxml(
        r#"
        <state id="a"><transition event="e" target="r2 l2"/></state>
        <parallel id="p">
          <state id="l"><state id="l1"/><state id="l2"/></state>
          <state id="m"><initial><transition target="m2"><log label="init"/></transition></initial><state id="m1"/><state id="m2"/></state>
          <state id="r"><state id="r1"/><state id="r2"/></state></parallel>"#,
    );
    assert_eq!(trace(&chart, &["e"])[1], "-a +p +l +l2 +m !init +m2 +r +r2");
}

const ORDER: &str = "stateDiagram
    state c <<choice>>
    state j <<join>>
    [*] --> New
    New --> c : submit
    c --> New : [else]
    c --> Work : [in stock]
    state Work {
      [*] --> Due
      Due --> Paid : pay
      --
      [*] --> Open
      Open --> Packed : pack up
    }
    Paid --> j
    Packed --> j
    j --> [*]";

#[test]
fn a_guard_is_asked_and_a_join_waits_for_all() {
    let (mut machine, _) = Statechart::start(&diagram(ORDER), &mut |_| None).unwrap();
    assert_eq!(machine.send("submit", &mut |_| None), Err(Halt::Unanswered("in stock".into())));
    assert_eq!(machine.active().collect::<Vec<_>>(), ["New"]);
    machine.send("submit", &mut |_| Some(false)).unwrap();
    assert_eq!(machine.active().collect::<Vec<_>>(), ["New"]);
    machine.send("submit", &mut |_| Some(true)).unwrap();
    assert_eq!(machine.events(), ["pack up", "pay"]);
    machine.send("pack up", &mut |_| None).unwrap();
    assert_eq!(machine.active().collect::<Vec<_>>(), ["Work", "Work/1", "Due", "Work/2", "Packed"]);
    machine.send("pay", &mut |_| None).unwrap();
    assert!(machine.is_finished());
}

#[test]
fn a_chart_that_never_rests_is_stopped() {
    let chart = scxml(
        r#"<state id="a"><transition target="b"/></state><state id="b"><transition target="a"/></state>"#,
    );
    assert_eq!(Statechart::start(&chart, &mut |_| None).unwrap_err(), Halt::Endless);
}

/// 3.11: a compound state has one active child, and a parallel state has all.
#[test]
fn random_charts_keep_a_legal_configuration() {
    let mut steps = 0;
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut body, mut open) = (String::new(), Vec::new());
        for id in 0..12 {
            let in_compound = !open.is_empty() && body.ends_with("</state>");
            let tag = ["state", "state", "parallel", if in_compound { "history" } else { "state" }]
                [random.usize(..4)];
            let arrow = format!(
                r#"<transition event="{}" target="s{}"/>"#,
                random.u8(..3),
                random.u8(..12)
            );
            body += &format!(r#"<{tag} id="s{id}">{}"#, if tag == "history" { "" } else { &arrow });
            open.push(tag);
            for _ in 0..random.usize(usize::from(tag == "history")..3) {
                body.extend(open.pop().map(|tag| format!("</{tag}>")));
            }
        }
        body.extend(open.iter().rev().map(|tag| format!("</{tag}>")));
        let chart = scxml(&body);
        // Whatever the importer adds, only being in pieces may keep a chart from being accepted.
        let session = Session::new(language_of(&chart).unwrap(), chart.clone()).unwrap();
        let mut errors =
            session.problems().iter().filter(|problem| problem.severity == Severity::Error);
        assert!(errors.all(|error| error.message.contains("not connected")), "{body}");
        let (mut machine, _) = Statechart::start(&chart, &mut |_| None).unwrap();
        for _ in 0..20 {
            steps += usize::from(
                !machine.send(&random.u8(..3).to_string(), &mut |_| None).unwrap().is_empty(),
            );
            let active: Vec<&str> = machine.active().collect();
            for holder in [None].into_iter().chain(active.iter().copied().map(Some)) {
                let held = chart.nodes().filter(|node| {
                    node.parent.as_deref() == holder && ["state", "region"].contains(&&*node.kind)
                });
                let held: Vec<_> = held.collect();
                let wanted =
                    if held.iter().all(|node| node.kind == "region") { held.len() } else { 1 };
                assert_eq!(
                    held.iter().filter(|node| active.contains(&&*node.id)).count(),
                    wanted,
                    "{body}"
                );
            }
            let parents = active.iter().filter_map(|id| chart.node(id).unwrap().parent.as_deref());
            assert!(parents.into_iter().all(|parent| active.contains(&parent)), "{body}");
        }
    }
    assert!(steps > 1_000);
}
