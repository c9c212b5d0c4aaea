//! Expressions.

use super::{
    AttributeId, BinaryOp, Builtin, Name, Reference, Span, Target, Ty, TypeId, VariableId,
};

#[derive(Debug, Clone, Default)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// *Resolved.*
    pub ty: Ty,
}

#[derive(Debug, Clone, Default)]
pub enum ExprKind {
    #[default]
    Indeterminate,
    Integer(i64),
    Real(f64),
    /// `None` is UNKNOWN.
    Logical(Option<bool>),
    String(String),
    /// The digits 0 and 1.
    Binary(String),
    Pi,
    E,
    SelfValue,
    /// Once resolved, a variable or a constant.
    Name(Reference),
    /// *Resolved* from `item` or `type.item`.
    Item(TypeId, String),
    /// A function call or an entity constructor.
    Call(Reference, Vec<Expr>),
    /// `base.name`; *resolved* from a bare name too, with no base. It is the first of the
    /// candidates that the instance has.
    Attribute {
        base: Option<Box<Expr>>,
        name: Name,
        candidates: Vec<AttributeId>,
    },
    Group(Box<Expr>, Reference),
    Index {
        base: Box<Expr>,
        first: Box<Expr>,
        last: Option<Box<Expr>>,
    },
    Unary(UnaryOp, Box<Expr>),
    Operation(BinaryOp, Box<Expr>, Box<Expr>),
    /// `{low < item <= high}`.
    Interval {
        terms: Box<[Expr; 3]>,
        operators: [BinaryOp; 2],
    },
    Query {
        variable: VariableId,
        source: Box<Expr>,
        condition: Box<Expr>,
    },
    /// Each element with its repetition.
    Initializer(Vec<(Expr, Option<Expr>)>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Minus,
    Not,
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Self {
        Self {
            kind,
            span,
            ty: Ty::Unknown,
        }
    }

    /// The arguments, if this is a call of that built-in function.
    pub fn call_of(&self, builtin: Builtin) -> Option<&[Expr]> {
        match &self.kind {
            ExprKind::Call(callee, arguments) if callee.target == Target::Builtin(builtin) => {
                Some(arguments)
            }
            _ => None,
        }
    }

    /// The variable, if this is nothing but one.
    pub fn variable(&self) -> Option<VariableId> {
        match self.kind {
            ExprKind::Name(Reference {
                target: Target::Variable(id),
                ..
            }) => Some(id),
            _ => None,
        }
    }

    /// What a qualifier is applied to.
    pub fn qualified(&self) -> Option<&Expr> {
        match &self.kind {
            ExprKind::Attribute { base, .. } => base.as_deref(),
            ExprKind::Group(base, _) | ExprKind::Index { base, .. } => Some(base),
            _ => None,
        }
    }

    /// The expression without its qualifiers.
    pub fn unqualified(&self) -> &Expr {
        self.qualified().map_or(self, Self::unqualified)
    }

    /// Visits this expression and all inside it, in the order of the text.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        match &self.kind {
            ExprKind::Call(_, arguments) => {
                for argument in arguments {
                    argument.walk(visit);
                }
            }
            ExprKind::Attribute {
                base: Some(base), ..
            }
            | ExprKind::Group(base, _) => base.walk(visit),
            ExprKind::Unary(_, operand) => operand.walk(visit),
            ExprKind::Index { base, first, last } => {
                base.walk(visit);
                first.walk(visit);
                if let Some(last) = last {
                    last.walk(visit);
                }
            }
            ExprKind::Operation(_, left, right) => {
                left.walk(visit);
                right.walk(visit);
            }
            ExprKind::Query {
                source, condition, ..
            } => {
                source.walk(visit);
                condition.walk(visit);
            }
            ExprKind::Interval { terms, .. } => {
                for term in terms.iter() {
                    term.walk(visit);
                }
            }
            ExprKind::Initializer(elements) => {
                for (value, times) in elements {
                    value.walk(visit);
                    if let Some(times) = times {
                        times.walk(visit);
                    }
                }
            }
            _ => {}
        }
    }
}
