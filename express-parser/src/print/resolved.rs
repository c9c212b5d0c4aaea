//! What a resolved printer writes otherwise: what a name means, and not how it is spelt.

use super::Printer;
use crate::ast::*;

impl Printer<'_> {
    /// `$7`, whatever the variable is called. A rule's population is called after its entity.
    pub(super) fn variable_name(self, id: VariableId) -> String {
        let variable = &self.schema[id];
        if self.resolved && !matches!(variable.kind, VariableKind::Population) {
            return format!("${}", id.0);
        }
        variable.name.to_string()
    }

    /// `@entity@attribute`, with no entity where several could be meant.
    pub(super) fn attribute_name(self, name: &Name, candidates: &[AttributeId]) -> String {
        match self.only_root(candidates) {
            _ if !self.resolved => name.to_string(),
            Some(root) => format!("@{}@{name}", self.schema[root.entity].name),
            None => format!("@@{name}"),
        }
    }

    /// The base of an attribute, without a group qualifier that changes nothing.
    pub(super) fn without_idle_group<'e>(
        self,
        base: &'e Expr,
        candidates: &[AttributeId],
    ) -> &'e Expr {
        if self.resolved
            && let ExprKind::Group(inner, group) = &base.kind
            && let (Some(group), Some(root)) = (group.entity(), self.only_root(candidates))
        {
            let always_fits = matches!(inner.ty, Ty::Entity(own) if self.schema.is_a(own, group));
            if always_fits || root.entity == group {
                return inner;
            }
        }
        base
    }

    fn only_root(self, candidates: &[AttributeId]) -> Option<AttributeId> {
        let root = self.schema[*candidates.first()?].root;
        let is_only = candidates
            .iter()
            .all(|&other| self.schema[other].root == root);
        is_only.then_some(root)
    }

    /// Whether other brackets could give another result, even around the same operator.
    /// Reals round, and `list + (1 + 2)` adds one member where `list + 1 + 2` adds two.
    pub fn depends_on_grouping(self, operator: BinaryOp, left: &Expr, right: &Expr) -> bool {
        let regroups = |operand: &Expr| match self.schema.plain(&operand.ty) {
            Ty::Integer | Ty::String | Ty::Binary => true,
            Ty::Aggregate(..) => operator == BinaryOp::Multiply,
            _ => false,
        };
        matches!(operator, BinaryOp::Add | BinaryOp::Multiply)
            && !(regroups(left) && regroups(right))
    }
}
