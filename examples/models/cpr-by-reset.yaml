# A constant CPR for each of four buckets of time to the rate reset: the lender's working assumption in Vasconcelos
# (2010), sections 5.2 and 5.3. The edges and the rates are illustrative, and are not the lender's.
# A loan changes bucket as its reset comes nearer. All prepayment counts as moving, so none pays a penalty.
version: 1
name: cpr-by-reset
description: A constant CPR by time to the rate reset.
cautions:
  always: The rates of cpr-by-reset are illustrative; set your own with --set.
variables:
  withinOneYear: 14%
  withinFiveYears: 11%
  withinTenYears: 9%
  later: 7%
  cpr: step(monthsToReset, [13, 61, 121], [withinOneYear, withinFiveYears, withinTenYears, later])
smm:
  move: monthly(cpr)
