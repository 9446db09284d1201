# LaCour-Little, Marschoun and Maxam (2002), "Improving Parametric Mortgage Prepayment Models with Non-parametric
# Kernel Regression", exhibit 4: the polynomial logit that their enhanced one improves on. Same sample.
#
# Clamps: the incentive, age and burnout stay within the sample's range (exhibit 3).
# Ours:   the floor of -0.1425 on the incentive. Below it the cubic turns up, and would prepay a 3% loan at once in a
#         6.5% market. Also minimumCpr, which tops the total up with moves.
version: 1
name: lacour-little-baseline
description: US fixed-rate loans. The same paper's plainer polynomial logit, for comparison.
variables:
  minimumCpr: 0
  incentive: clamp(log(max(rate, 1e-6) / max(mortgageRate(30), 0.001)), -0.1425, 0.42)
  burnout: previous(burnout, 0) + max(incentive, 0)
  cappedBurnout: clamp(burnout, 0, 18.54)
  cappedAge: clamp(age, 0, 71)
scores:
  refinancing:
    intercept: -6.78
    incentive: 6.40
    incentive ^ 2: 17.96
    incentive ^ 3: -21.07
    cappedAge: 0.093
    cappedAge ^ 2: -0.0012
    cappedBurnout: -0.058
smm:
  move: "minimumCpr > 0 ? max(monthly(minimumCpr) - logistic(refinancing), 0) : 0"
  refinance: logistic(refinancing)
