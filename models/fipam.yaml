# FinE Analytics (2005), "Danish Mortgage Modeling in FinE": the FinE Prepayment Model, a required-gain model. The
# formulas run once for each debtor group, and give the share of a term.
#
# The paper publishes neither the form of the "return" nor any parameter. EVERY NUMBER HERE IS ILLUSTRATIVE: fit them to
# observed prepayments (pathwise fit --method least-squares) before trading on them.
#
# Ours:   the form of the return. For positive returns it gives every sign that the paper reports.
# Clamps: the pool factor counts down to 0.01.
version: 1
name: fipam
description: Danish callable bonds. Three debtor groups that each need a gain after tax; illustrative parameters.
cautions:
  always: The parameters of fipam are illustrative, not fitted; fit them to observed prepayments before trading on them.
debtors:
  - { weight: 10%, meanLoan: 300000 }
  - { weight: 65%, meanLoan: 1500000 }
  - { weight: 25%, meanLoan: 6000000 }
variables:
  fixedCost: 8000
  variableCost: 0.5%
  privateTax: 25%
  companyTax: 22%
  a: 0.5
  b: 1
  c: 0.5
  level: -0.01
  mu1: 0.25
  mu2: 0.20
  mu3: 0.10
  sigma1: 0.25
  sigma2: 0.25
  sigma3: 0.20
  p1: 0.6
  p2: -0.02
  p3: 0.4
  width: 0.5

  mu: "group == 1 ? mu1 : group == 2 ? mu2 : mu3"
  sigma: "group == 1 ? sigma1 : group == 2 ? sigma2 : sigma3"
  p: "group == 1 ? p1 : group == 2 ? p2 : p3"
  tax: privateShare * privateTax + (1 - privateShare) * companyTax
  refinancingRate: mortgageRate(yearsLeft)
  gain: 1 - (callPrice / 100 * (1 + variableCost) + fixedCost / max(debt, 1)) / valueAfterTax(refinancingRate, tax)
  slope: swapRate(10) - swapRate(1)
  fall: previous(refinancingRate, quotedRate(yearsLeft)) - refinancingRate
  maturityRatio: min(1, yearsLeft / 30)
  return: (gain + a * slope + b * fall) * maturityRatio ^ c * max(poolFactor, 0.01) ^ p
  below: normalCdf((level - mu) / sigma)
smm:
  refinance: max(0, normalCdf((return - mu) / sigma) - below) / (1 - below)
parRule:
  width: width
