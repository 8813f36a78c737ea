# Find a few tests that reach every branch that the whole suite reaches.
objective:
  type: coverage
  sets:
    test_smoke:     [login, search, cart, pay, receipt]
    test_account:   [login, logout, reset, lockout]
    test_browse:    [search, filter, page, cart]
    test_checkout:  [pay, declined, coupon, receipt, refund]
    test_password:  [login, reset]
    test_filters:   [search, filter]
    test_refund:    [pay, refund]
    test_two_users: [login, logout, cart, page]
constraint:
  type: uniform
  k: 100%
solver:
  minimal: true  # then drop every test that adds nothing
