-- Ordinary names, but long enough for lines to be broken.
CREATE TABLE subscription_renewal_reminder (
    "SubscriptionAgreementIdentifier" bigint NOT NULL,
    "ReminderSequenceNumberWithinAgreement" integer NOT NULL,
    "EstimatedRenewalAmountIncludingRegionalSalesTaxAndFees" numeric(12, 2),
    delivery_state text NOT NULL DEFAULT 'waiting_for_approval'
        CHECK (delivery_state IN ('waiting_for_approval', 'handed_to_the_carrier', 'returned_to_the_sender')),
    salutation_for_unknown_recipients text NOT NULL DEFAULT 'Dear subscriber, or whoever opens the post',
    "Quoted" varchar(20) DEFAULT 'a "b"',
    fee numeric(4, 2) NOT NULL DEFAULT 0,
    PRIMARY KEY ("SubscriptionAgreementIdentifier", "ReminderSequenceNumberWithinAgreement")
);
COMMENT ON TABLE subscription_renewal_reminder IS 'A letter that goes out some weeks before a subscription ends, and once more if nobody has answered it by then.

Kept for seven years.';
