# Staff a help desk, with an objective and a constraint of your own. Needs --allow-python.
objective:
  type: python
  callable: helpdesk.py:callers_understood
  elements: [Ama, Bo, Cleo, Dev, Eli, Fay]
constraint:
  type: python
  callable: helpdesk.py:each_gets_a_shift
