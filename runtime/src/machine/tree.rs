//! The lowered form as the machine walks it: with the runtime's numbers, and its operators looked up.

use express_vocabulary::listing::{OperationWord, keys};
use express_vocabulary::{BinaryOp, Builtin};

use super::operators::{Binary, Comparison, Conversion, Edit, Test, Unary};
use crate::eval::{Native, Value};
use crate::logical::Logical;
use crate::schema::def::{Attr, Ty};

/// A variable, by its place in its routine's frame.
pub(crate) type Slot = usize;

/// A function, a procedure, a constant, a rule, a derivation or a bound.
pub(crate) struct Routine {
    pub name: &'static str,
    pub parameters: Vec<Slot>,
    /// The name of each slot.
    pub variables: Vec<&'static str>,
    pub statements: Vec<Statement>,
    pub is_recursive: bool,
    pub native: Option<Native>,
}

pub(crate) struct Node {
    pub operation: Operation,
    pub operands: Box<[Node]>,
    pub word: OperationWord,
    /// Those of its token in the listing.
    pub(super) arguments: &'static str,
    /// Whether it or any operand is a call.
    pub calls: bool,
    /// Whether it or any operand moves a variable's value out.
    pub moves_variable: bool,
}

impl Node {
    pub fn operator(&self) -> Option<BinaryOp> {
        match self.word {
            OperationWord::Binary(operator) => Some(operator),
            _ => None,
        }
    }

    pub fn builtin(&self) -> Option<Builtin> {
        match self.word {
            OperationWord::Builtin(function) => Some(function),
            _ => None,
        }
    }

    /// The attribute that it reads or follows; of several candidates, the first.
    pub fn attribute(&self) -> Option<Attr> {
        match self.operation {
            Operation::Get(attr) | Operation::Find(&[attr, ..]) | Operation::UsedIn(_, attr) => {
                Some(attr)
            }
            _ => None,
        }
    }

    /// The types or the routine that it names. For a literal that names no type, the part after the schema's name,
    /// unless only that name is wrong.
    pub fn names(&self) -> impl Iterator<Item = String> {
        let name = |key| match keys::unknown_type_in(key) {
            Some(literal) => {
                let name = literal.rsplit('.').next().unwrap_or_default();
                let is_in_another_schema = crate::eval::schema().entity_named(name).is_some();
                if is_in_another_schema {
                    literal
                } else {
                    name.to_owned()
                }
            }
            None => keys::plain_name(key).to_owned(),
        };
        self.arguments.split_terminator(',').map(name)
    }
}

/// Each has the operands of the `express_ir::Op` that it comes from.
pub(crate) enum Operation {
    Indeterminate,
    Integer(i64),
    Real(f64),
    Text(&'static str),
    Bits(&'static str),
    Item(&'static str, Ty),

    This,
    Variable(Slot),
    /// A variable that a call may change while it is being read, so that it cannot be borrowed.
    SharedVariable(Slot),
    Take(Slot),
    /// An argument that goes back into its variable after the call.
    Lend(Slot),
    /// `[value]`, worked out once. The second slot tells whether it has been.
    Lazy(Slot, Slot),
    /// The position of a routine.
    Call(usize),
    /// `[value]`, deep inside an expression, where the stack may run short.
    Deep,

    Get(Attr),
    Find(&'static [Attr]),
    Group(Ty),
    Unary(Unary),
    Binary(Binary),
    /// It may change its left operand in place.
    Conversion(Conversion),
    Slice,
    Splice,
    Nvl,
    Construct(Ty),
    Combine(Box<[Ty]>, Box<[Attr]>),
    Aggregate,
    Query(Slot),
    Count(Slot),
    CountTypes(Box<[Ty]>),
    UsedIn(Ty, Attr),
    OfType(Ty),
    OfConstant(u32),
    WithBounds,

    Condition(Condition),
}

/// The operations that give a plain logical.
pub(crate) enum Condition {
    Literal(Logical),
    Truth,
    Not,
    And,
    Or,
    Xor,
    Test(Test),
    Comparison(Comparison),
    /// With `<` or `<=` on each side.
    Interval([BinaryOp; 2]),
    IsType(Ty),
}

pub(crate) enum Statement {
    Assign(Slot, Node),
    AssignPart(Slot, Vec<Step>, Node),
    Call(Node),
    Edit(Slot, Edit, Vec<Node>),
    If(Node, Vec<Statement>, Vec<Statement>),
    Case(Slot, Vec<(Vec<Node>, Vec<Statement>)>, Vec<Statement>),
    Loop(Box<Loop>),
    Return(Option<Node>),
    Escape,
    Skip,
    /// These two stand only directly in a global rule.
    Populate(Slot, Ty),
    Check(Node),
}

pub(crate) enum Step {
    Index(Node),
    IndexOrNext(Node),
    Attribute(&'static [Attr]),
}

pub(crate) struct Loop {
    /// The variable, with from, to and by.
    pub counter: Option<(Slot, [Node; 3])>,
    pub while_true: Option<Node>,
    pub until: Option<Node>,
    pub body: Vec<Statement>,
}

/// How a statement ends.
pub(crate) enum Flow<'m> {
    Next,
    Escape,
    Skip,
    Return(Value<'m>),
}
