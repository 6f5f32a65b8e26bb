//! The generalised forward parser, for grammars in which the order of reductions may matter.
//!
//! It runs G's table from every symbol that can open a sentence, and forks on every conflict,
//! depth first and in sub-row order, so a valid diagram usually needs no second try.
//!
//! The stack is a graph. A [`Call`] is a node where a parser starts to read a symbol from one
//! terminal. Parsers that do so with the same input left share that node, and each of them gets
//! all of its results. Results that cover the same input with the same attributes are packed
//! into one node of the forest.

mod candidates;
mod forms;
mod replay;
mod stack;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::piece::Piece;
use super::screen::Screen;
use super::synthesize::reduce;
use super::{Budget, Scope};
use crate::diagram::Slot;
use crate::grammar::{ProductionId, Repeat, SymbolId};
use crate::tables::{Row, Scan, StateId, Target};
use forms::{FormId, Forms, hash};
use stack::{Entry, Frame, FrameId, ListId, Stack};

pub(super) type NodeId = u32;
type CallId = usize;

/// A node of the packed forest.
pub(super) struct Node {
    pub(super) piece: Piece,
    /// The first way that it was derived. `None` for a terminal.
    pub(super) production: Option<ProductionId>,
    pub(super) children: Vec<(usize, NodeId)>,
    /// The same for derivations that differ only in the order of interchangeable parts.
    shape: u64,
    /// Whether a really different derivation was packed into it.
    is_packed: bool,
}

pub(super) enum Verdict {
    /// With the root, and a node that has two different derivations, if one was looked for.
    Accepted {
        root: NodeId,
        ambiguous: Option<NodeId>,
    },
    /// With what the most successful parser left unread, and the last symbol that it read.
    Rejected {
        unread: Vec<Slot>,
        last: Option<Slot>,
        production: Option<ProductionId>,
    },
    OutOfSteps,
}

/// A parser that waits for a symbol in one sub-row.
#[derive(Clone, Copy)]
struct Caller<'a> {
    frame: FrameId,
    scan: &'a Scan,
    /// What a repetition has collected so far.
    members: Option<ListId>,
    form: FormId,
    /// The last candidate tried. A repetition takes its members in this order, once.
    after: Option<NodeId>,
}

#[derive(Default)]
struct Call<'a> {
    callers: SmallVec<[Caller<'a>; 1]>,
    results: SmallVec<[(NodeId, FormId); 2]>,
}

enum Task<'a> {
    Row(FrameId, &'a Row),
    /// Try the caller's next candidate.
    Scan(Caller<'a>),
    /// Pass over a candidate of a repetition, unless it has given a member that it must keep.
    Skip(Caller<'a>, Option<CallId>),
    Deliver(Caller<'a>, CallId, NodeId, FormId),
}

pub(super) struct Search<'a> {
    scope: Scope<'a>,
    pub(super) nodes: Vec<Node>,
    forms: Forms,
    stack: Stack,
    calls: Vec<Call<'a>>,
    call_ids: FxHashMap<(SymbolId, bool, NodeId, u64), CallId>,
    results: FxHashMap<(CallId, u64), NodeId>,
    frames_seen: FxHashSet<u64>,
    tasks: Vec<Task<'a>>,
    furthest: Option<FrameId>,
    roots: Vec<NodeId>,
    /// If wanted, the later derivations of each node, with their shapes.
    pub(super) others: Option<Vec<(NodeId, u64, replay::Way)>>,
}

impl<'a> Search<'a> {
    /// A search of these symbols, which are in rank order.
    pub(super) fn new(
        scope: Scope<'a>,
        screen: &Screen,
        slots: impl Iterator<Item = Slot>,
    ) -> Self {
        let leaf = |slot| {
            let piece = Piece::terminal(scope, slot, scope.input.symbol(slot)?, screen.fits(slot));
            Some(Node::leaf(piece))
        };
        let nodes: Vec<Node> = slots.filter_map(leaf).collect();
        Self {
            scope,
            forms: Forms::new(&nodes),
            nodes,
            stack: Stack::default(),
            calls: Vec::new(),
            call_ids: FxHashMap::default(),
            results: FxHashMap::default(),
            frames_seen: FxHashSet::default(),
            tasks: Vec::new(),
            furthest: None,
            roots: Vec::new(),
            others: None,
        }
    }

    pub(super) fn run(&mut self, find_ambiguity: bool, budget: &mut Budget) -> Verdict {
        self.push(Frame {
            state: 0,
            entry: Entry::Many(None),
            below: 0,
            call: 0,
            form: Forms::START,
        });
        while !budget.is_spent() && (find_ambiguity || self.roots.is_empty()) {
            let Some(task) = self.tasks.pop() else { break };
            let (Task::Row(frame, _)
            | Task::Scan(Caller { frame, .. })
            | Task::Skip(Caller { frame, .. }, _)
            | Task::Deliver(Caller { frame, .. }, ..)) = task;
            budget.spend(self.production_at(frame), 1);
            budget.spend_looks(self.production_at(frame), self.scope);
            match task {
                Task::Row(_, Row::Accept) => self.roots.extend(self.accepted(frame)),
                Task::Row(_, Row::Reduce(production)) => self.reduce(frame, *production, budget),
                Task::Row(_, Row::Scan(scan)) => {
                    let form = self.stack[frame].form;
                    self.scan(Caller { frame, scan, members: None, form, after: None }, budget);
                }
                Task::Scan(caller) => self.scan(caller, budget),
                Task::Skip(caller, call) => {
                    let gave = |&(node, _): &(NodeId, FormId)| {
                        self.piece(node).symbol == caller.scan.expects
                    };
                    if call.is_none_or(|call| !self.calls[call].results.iter().any(gave)) {
                        self.scan(caller, budget);
                    }
                }
                Task::Deliver(caller, call, node, form) => self.deliver(caller, call, node, form),
            }
        }
        match self.roots.first() {
            Some(&root) => Verdict::Accepted {
                root,
                ambiguous: self.ambiguity(&self.roots).filter(|_| find_ambiguity),
            },
            None if budget.is_spent() => Verdict::OutOfSteps,
            None => self.failure(),
        }
    }

    fn piece(&self, node: NodeId) -> &Piece {
        &self.nodes[node as usize].piece
    }

    fn production_at(&self, frame: FrameId) -> ProductionId {
        self.scope.tables.forward.states[self.stack[frame].state].kernel[0].production
    }

    /// Adds a stack top, unless an equal one has been seen, and schedules its sub-rows.
    fn push(&mut self, frame: Frame) {
        let state = &self.scope.tables.forward.states[frame.state];
        let key = hash((
            frame.state,
            self.forms.hash(frame.form),
            self.stack.window_hash(&frame, state.depth),
        ));
        if !self.frames_seen.insert(key) {
            return;
        }
        let id = self.stack.push(frame);
        let progress = |id: FrameId| self.forms.progress(self.stack[id].form);
        if self.furthest.is_none_or(|best| progress(id) > progress(best)) {
            self.furthest = Some(id);
        }
        self.tasks.extend(state.rows.iter().rev().map(|row| Task::Row(id, row)));
    }

    fn scan(&mut self, caller: Caller<'a>, budget: &mut Budget) {
        let Caller { frame, scan, .. } = caller;
        let mut work = self.forms.switch(caller.form, &self.nodes);
        let candidate = self.next_candidate(&caller, &mut work);
        // Undoing and looking are far cheaper than a step.
        budget.spend(self.production_at(frame), work / 8);
        let Some(candidate) = candidate else {
            if scan.repeat != Repeat::Once
                && (caller.members.is_some() || !scan.repeat.is_required())
            {
                self.end_repetition(caller);
            }
            return;
        };

        let key = (scan.expects, scan.peeks, candidate, self.forms.hash(caller.form));
        let call = *self.call_ids.entry(key).or_insert(self.calls.len());
        if call == self.calls.len() {
            let form = if scan.peeks {
                caller.form
            } else {
                self.forms.read(caller.form, candidate, &self.nodes)
            };
            self.calls.push(Call {
                results: SmallVec::from_elem((candidate, form), 1),
                ..Call::default()
            });
        }
        let caller = Caller { after: Some(candidate), ..caller };
        let own = scan.actions.iter().flat_map(|action| &action.advances);
        let is_exclusive = own
            .clone()
            .all(|item| self.scope.tables.scanning.is_exclusive(item.production, item.dot));
        self.tasks
            .push(Task::Skip(caller, (scan.repeat.allows_many() && is_exclusive).then_some(call)));
        self.calls[call].callers.push(caller);
        let results = self.calls[call].results.iter().rev();
        self.tasks.extend(results.map(|&(node, form)| Task::Deliver(caller, call, node, form)));
    }

    fn end_repetition(&mut self, caller: Caller) {
        let collects = |target| match target {
            Target::Collect(state) => Some(state),
            Target::Push(_) => None,
        };
        if let Some(state) = caller.scan.actions.iter().find_map(|action| collects(action.target)) {
            let Caller { frame: below, members, form, .. } = caller;
            self.push(Frame { state, entry: Entry::Many(members), below, call: 0, form });
        }
    }

    /// Takes every shift or goto on a symbol whose conditions hold.
    fn deliver(&mut self, caller: Caller<'a>, call: CallId, node: NodeId, form: FormId) {
        let symbol = self.piece(node).symbol;
        for action in caller.scan.actions.iter().rev().filter(|action| action.symbol == symbol) {
            let moved = self.scope.tables.forward.states[action.target.state()].kernel.len();
            // The drivers found a terminal. They bind a non-terminal only once it is whole.
            let drivers = caller.scan.drivers.iter().filter(|_| action.advances.len() == moved);
            let holds = drivers.chain(&action.testers).all(|constraint| {
                let earlier = self.stack.symbol_below(caller.frame, constraint.back);
                earlier.is_some_and(|e| {
                    self.scope.satisfies(self.piece(e), constraint, self.piece(node))
                })
            });
            match action.target {
                _ if !holds || !self.fits(node, action.target.state()) => {}
                Target::Push(state) => {
                    self.push(Frame {
                        state,
                        entry: Entry::One(node),
                        below: caller.frame,
                        call,
                        form,
                    });
                }
                Target::Collect(_) => {
                    let members = Some(self.stack.add_member(caller.members, node));
                    match caller.scan.repeat {
                        Repeat::Optional => self.end_repetition(Caller { members, form, ..caller }),
                        _ => self.tasks.push(Task::Scan(Caller { members, form, ..caller })),
                    }
                }
            }
        }
    }

    /// Whether screening left a symbol any of the occurrences that lead to a state.
    fn fits(&self, node: NodeId, state: StateId) -> bool {
        let tables = self.scope.tables;
        tables.forward.states[state].kernel.iter().any(|item| {
            item.production == tables.forward.augmented
                || self.piece(node).fits & tables.occurrences.bit(item.production, item.dot - 1)
                    != 0
        })
    }

    fn reduce(&mut self, top: FrameId, id: ProductionId, budget: &mut Budget) {
        let production = &self.scope.grammar.productions[id];
        let (children, call) = self.stack.pop(top, production.parts.len());
        let handle: Vec<(usize, &Piece)> =
            children.iter().map(|&(part, node)| (part, self.piece(node))).collect();
        budget.spend(id, handle.iter().map(|entry| entry.1.pins.len()).sum::<usize>() / 64);
        let Some(reduction) =
            self.is_handle(id, &handle).then(|| reduce(self.scope, id, &handle)).flatten()
        else {
            return;
        };

        let mut form = self.stack[top].form;
        for junction in reduction.claims {
            let Some(claimed) = self.forms.claim(form, junction, &self.nodes) else { return };
            form = claimed;
        }
        for piece in reduction.reinserted {
            self.nodes.push(Node::leaf(piece));
            form = self.forms.insert(form, self.nodes.len() as NodeId - 1, &self.nodes);
        }

        let shapes = children.iter().map(|child| self.nodes[child.1 as usize].shape);
        let shape =
            hash((production.line, production.parts.len(), shapes.fold(0, u64::wrapping_add)));
        let piece = reduction.piece;
        let key = (call, hash((piece.symbol, &piece.pins, self.forms.hash(form))));
        let node = *self.results.entry(key).or_insert(self.nodes.len() as NodeId);
        if let Some(packed) = self.nodes.get_mut(node as usize) {
            packed.is_packed |= packed.shape != shape;
            if let Some(others) = &mut self.others {
                others.push((node, shape, (id, children)));
            }
            return;
        }
        self.nodes.push(Node { piece, production: Some(id), children, shape, is_packed: false });
        self.calls[call].results.push((node, form));
        let callers = self.calls[call].callers.iter().rev();
        self.tasks.extend(callers.map(|&caller| Task::Deliver(caller, call, node, form)));
    }

    /// A state may hold several items, so what let the parser in need not hold for this one.
    fn is_handle(&self, id: ProductionId, handle: &[(usize, &Piece)]) -> bool {
        let production = &self.scope.grammar.productions[id];
        let at = |part: usize| handle[handle.partition_point(|entry| entry.0 < part)].1;
        handle.iter().all(|&(part, piece)| {
            let is_repeated = |&(other, them): &(usize, &Piece)| {
                other != part && (them.symbol, them.first) == (piece.symbol, piece.first)
            };
            piece.fits & self.scope.tables.occurrences.bit(id, part) != 0
                && production.parts[part]
                    .constraints()
                    .all(|c| self.scope.satisfies(at(part - c.back - 1), c, piece))
                && !(production.is_context(part) && handle.iter().any(is_repeated))
        })
    }

    fn accepted(&self, frame: FrameId) -> Option<NodeId> {
        let root = self.stack.symbol_below(frame, 0)?;
        let is_whole = self.forms.unread(self.stack[frame].form) == 0;
        (is_whole && self.piece(root).is_sealed(self.scope.input)).then_some(root)
    }

    fn ambiguity(&self, roots: &[NodeId]) -> Option<NodeId> {
        let mut pending = vec![roots[0]];
        let mut smallest = None;
        while let Some(id) = pending.pop() {
            let node = &self.nodes[id as usize];
            smallest = if node.is_packed { Some(id) } else { smallest };
            pending.extend(node.children.iter().map(|child| child.1));
        }
        let shape = |id: &NodeId| self.nodes[*id as usize].shape;
        smallest.or(roots.iter().copied().find(|root| shape(root) != shape(&roots[0])))
    }

    /// The end of the most successful parse path (Tuovinen, 5.1).
    fn failure(&mut self) -> Verdict {
        let frame = self.furthest.unwrap_or(0);
        self.forms.switch(self.stack[frame].form, &self.nodes);
        let unread = self.forms.unread_drawn().map(|node| self.piece(node).slot()).collect();
        let last = self.stack.symbol_below(frame, 0).map(|node| self.piece(node).slot());
        let productions = &self.scope.grammar.productions;
        let is_described =
            |&id: &ProductionId| productions.get(id).is_some_and(|p| !p.description.is_empty());
        let production =
            self.stack.downwards(frame).map(|id| self.production_at(id)).find(is_described);
        Verdict::Rejected { unread, last, production }
    }
}

impl Node {
    fn leaf(piece: Piece) -> Self {
        let shape = hash((piece.symbol, piece.first, piece.size));
        Self { piece, production: None, children: Vec::new(), shape, is_packed: false }
    }
}
