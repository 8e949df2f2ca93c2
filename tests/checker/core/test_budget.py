from checker.core.budget import Allowance, Budget


def test_what_a_command_has_spent_counts_against_its_limit():
    budget = Budget(Allowance(10, spent=3))
    assert 6 < budget.remaining <= 7
    assert "The time limit of 10 s ran out" in str(budget.expired())


def test_a_slow_start_leaves_a_little_but_never_more_than_the_limit():
    assert (Allowance(5, spent=9), Allowance(0.5, spent=9)) == (2, 0.5)
