import type { FrontendContext } from '../frontend.context.js';
import { MIN_PASSWORD_LENGTH } from '../passwords.js';

const OFF = {
  enabled: false,
  required: false,
  used_for_first_factor: false,
  first_factors: [],
  used_for_second_factor: false,
  second_factors: [],
  verifications: [],
  verify_at_sign_up: false,
};
const OPTIONAL = { ...OFF, enabled: true };
const REQUIRED = { ...OPTIONAL, required: true };

const USER_SETTINGS = {
  attributes: {
    email_address: { ...REQUIRED, used_for_first_factor: true, immutable: true },
    password: REQUIRED,
    first_name: OPTIONAL,
    last_name: OPTIONAL,
    username: OFF,
    phone_number: OFF,
    web3_wallet: OFF,
    passkey: OFF,
    authenticator_app: OFF,
    backup_code: OFF,
    ticket: OFF,
  },
  social: {},
  enterprise_sso: { enabled: false },
  sign_in: { second_factor: { required: false } },
  sign_up: { mode: 'public', progressive: true, captcha_enabled: false },
  actions: { delete_self: true, create_organization: true },
  password_settings: { min_length: MIN_PASSWORD_LENGTH, max_length: 0, disable_hibp: true },
};

/** The settings of Clerk's dashboard: an address and a password, and optional organisations. */
export const environmentResource = ({ instance, origins: [home = ''] }: FrontendContext) => ({
  object: 'environment',
  id: instance.instanceId,
  auth_config: { object: 'auth_config', single_session_mode: true, reverification: false },
  display_config: {
    object: 'display_config',
    application_name: 'Docket',
    instance_environment_type: 'development',
    preferred_sign_in_strategy: 'password',
    branded: true,
    show_devmode_warning: false,
    home_url: home,
    sign_in_url: `${home}/sign-in`,
    sign_up_url: `${home}/sign-up`,
    after_sign_in_url: home,
    after_sign_up_url: home,
    after_sign_out_all_url: home,
    after_sign_out_one_url: home,
  },
  user_settings: USER_SETTINGS,
  organization_settings: {
    enabled: true,
    force_organization_selection: false,
    max_allowed_memberships: 0,
    actions: { admin_delete: true },
    domains: { enabled: false },
    slug: { disabled: true },
  },
  maintenance_mode: false,
});
