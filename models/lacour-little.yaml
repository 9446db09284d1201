# LaCour-Little, Marschoun and Maxam (2002), "Improving Parametric Mortgage Prepayment Models with Non-parametric
# Kernel Regression", exhibit 13. Fitted on 59,226 US thirty-year fixed-rate loans, 1992 to 1997.
#
# Misprint: the exhibit repeats AGE12's coefficient for AGE6. The three age terms are those of the paper's text.
# Clamps:   the incentive and burnout stay within the sample's range (exhibit 3).
# Ours:     minimumCpr. Far out of the money the logit prepays at under 1% a year, slower than people move house.
version: 1
name: lacour-little
description: US fixed-rate loans. A logit in the incentive, age and burnout; all refinancing.
variables:
  minimumCpr: 0
  incentive: clamp(log(max(rate, 1e-6) / max(mortgageRate(30), 0.001)), -0.71, 0.42)
  burnout: previous(burnout, 0) + max(incentive, 0)
  cappedBurnout: clamp(burnout, 0, 18.54)
  cappedAge: min(age, 60)
scores:
  refinancing:
    intercept: -9.116
    incentive: 2.629
    max(incentive - 0.04, 0): 7.080
    max(incentive - 0.22, 0): -5.485
    cappedAge: 0.3676
    max(cappedAge - 6, 0): -0.0798
    max(cappedAge - 12, 0): -0.2918
    max(min(cappedAge, 24) * min(incentive, 0.1) - 1, 0): -0.185
    cappedBurnout: -0.010
smm:
  move: "minimumCpr > 0 ? max(monthly(minimumCpr) - logistic(refinancing), 0) : 0"
  refinance: logistic(refinancing)
