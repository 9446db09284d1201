# The six supervisory shocks for interest rate risk in the banking book: at the Basel Committee's sizes of 2024.
# The sizes come from secondary copies of the rules; check them against the text that binds you.
version: 1
description: The six supervisory shocks, at the Basel Committee's sizes of 2024
caution: The shock sizes of irrbb-2024 come from secondary copies of the rules; check them before reporting.
sizes:
  EUR: { parallel: 225bp, short: 350bp, long: 200bp }
  USD: { parallel: 200bp, short: 300bp, long: 225bp }
  GBP: { parallel: 275bp, short: 425bp, long: 250bp }
scenarios:
  - name: parallel-up
    shock: { parallel: 1 }
    floor: true
    standardPrepayment: 0.8
    income: true
  - name: parallel-down
    shock: { parallel: -1 }
    floor: true
    standardPrepayment: 1.2
    income: true
  - name: steepener
    shock: { short: -0.65, long: 0.9 }
    floor: true
    standardPrepayment: 0.8
  - name: flattener
    shock: { short: 0.8, long: -0.6 }
    floor: true
    standardPrepayment: 1.2
  - name: short-up
    shock: { short: 1 }
    floor: true
    standardPrepayment: 0.8
  - name: short-down
    shock: { short: -1 }
    floor: true
    standardPrepayment: 1.2
