# The limit of the par rule: every borrower prepays exactly when the bond would otherwise be worth more than its call
# price. No market behaves so; it is the lowest price that a callable bond can have at its OAS.
#
# exogenousCpr adds borrowers who prepay at any price, as in Dunn and McConnell (1981).
version: 1
name: optimal
description: Danish callable bonds. All prepay exactly when it pays, with an optional exogenous rate on top.
variables:
  exogenousCpr: 0
smm:
  refinance: 1
parRule:
  width: 0
  exogenous: perPayment(exogenousCpr)
