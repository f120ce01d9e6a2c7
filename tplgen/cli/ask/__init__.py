"""`tplgen prompts --ask`. The questions come from `languages/clarion/prompts/interview.py`.

asking   puts each question on the terminal
saving   writes the answers into the configuration
"""
