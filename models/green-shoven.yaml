# Green and Shoven (1983), "The Effects of Interest Rates on Mortgage Prepayments", table 5. Fitted on 3,938
# Californian loans; this lock-in coefficient is for 1975 to 1978, when loans fell due on sale.
#
# Lock-in is the balance less the value of its payments at today's rate, over the loan's original size grown with
# house prices. The yearly hazard is the baseline for the loan's year, times exp(response).
#
# Clamps: lock-in stays within -0.1 and 0.4, and the yearly hazard below 0.95 (ours).
# Ours:   house prices rise 5% a year, which reproduces the paper's tables 6 to 8; year 28's hazard holds from then on.
version: 1
name: green-shoven
description: US loans that fall due on sale. Moving, held back by lock-in.
variables:
  housePriceGrowth: 5%
  lockIn: clamp((balance - valueAt(mortgageRate(30))) / (originalBalance * (1 + housePriceGrowth) ^ (age / 12)), -0.1, 0.4)
  baseline: >-
    table(ceil(age / 12), [
      5.59%, 11.18%, 15.34%, 17.99%, 18.38%, 18.67%, 15.85%, 11.52%, 8.66%, 11.29%, 10.31%, 12.36%, 13.80%, 16.73%,
      13.73%, 14.93%, 25.65%, 30.70%, 22.15%, 19.19%, 19.41%, 17.91%, 20.92%, 17.79%, 7.70%, 10.15%, 11.39%, 17.77%])
  hazard: min(baseline * exp(response), 0.95)
scores:
  response:
    lockIn: -4.37
smm:
  move: monthly(hazard)
