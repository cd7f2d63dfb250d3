-- Why the last attempt failed, for the console and `keystead doctor`. It never names the recipient.
ALTER TABLE mail_queue ADD last_failure text;
